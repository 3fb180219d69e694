package approx.store;

import approx.oracle.EntityKind;
import approx.oracle.IdCursor;
import approx.oracle.IndexLostException;
import approx.oracle.Seek;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.common.EntityType;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.Cursor;
import org.neo4j.internal.kernel.api.IndexQueryConstraints;
import org.neo4j.internal.kernel.api.IndexReadSession;
import org.neo4j.internal.kernel.api.InternalIndexState;
import org.neo4j.internal.kernel.api.NodeLabelIndexCursor;
import org.neo4j.internal.kernel.api.NodeValueIndexCursor;
import org.neo4j.internal.kernel.api.PropertyIndexQuery;
import org.neo4j.internal.kernel.api.RelationshipTypeIndexCursor;
import org.neo4j.internal.kernel.api.RelationshipValueIndexCursor;
import org.neo4j.internal.kernel.api.TokenPredicate;
import org.neo4j.internal.kernel.api.TokenReadSession;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.internal.schema.IndexType;
import org.neo4j.internal.schema.SchemaDescriptors;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.values.storable.TextValue;

/**
 * Lists ids through the user's own indexes. It takes no schema lock: a worker's would queue behind a schema change that
 * waits for the worker's own transaction, and no wait for a lock obeys a time limit. So an index can vanish at any
 * moment. Before a seek it then counts as absent; under a cursor that is an {@link IndexLostException}.
 */
final class KernelIndexes {
    private static final IndexQueryConstraints ANY_ORDER = IndexQueryConstraints.unconstrained();

    private final Access access;
    private final KernelGuard guard;
    private final OpenCursors open;

    KernelIndexes(Access access, KernelGuard guard, OpenCursors open) {
        this.access = access;
        this.guard = guard;
        this.open = open;
    }

    Optional<IdCursor> scan(EntityKind kind, int token) {
        EntityType entity = kind == EntityKind.NODE ? EntityType.NODE : EntityType.RELATIONSHIP;
        Iterator<IndexDescriptor> indexes =
                access.schema().indexForSchemaNonLocking(SchemaDescriptors.forAnyEntityTokens(entity));
        IndexDescriptor index = indexes.hasNext() ? indexes.next() : null;
        return index == null ? Optional.empty() : ifOnline(index, () -> scan(kind, index, token));
    }

    private IdCursor scan(EntityKind kind, IndexDescriptor index, int token) throws KernelException {
        TokenReadSession session = access.read().tokenReadSession(index);
        TokenPredicate predicate = new TokenPredicate(token);
        if (kind == EntityKind.NODE) {
            NodeLabelIndexCursor nodes =
                    access.cursors().allocateNodeLabelIndexCursor(access.context(), access.memory());
            Ids ids = new Ids(index, nodes, () -> nodes.nodeReference());
            access.read().nodeLabelScan(session, nodes, ANY_ORDER, predicate, access.context());
            return ids;
        }
        RelationshipTypeIndexCursor relationships =
                access.cursors().allocateRelationshipTypeIndexCursor(access.context(), access.memory());
        Ids ids = new Ids(index, relationships, () -> relationships.relationshipReference());
        access.read().relationshipTypeScan(session, relationships, ANY_ORDER, predicate, access.context());
        return ids;
    }

    Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        Iterator<IndexDescriptor> indexes = kind == EntityKind.NODE
                ? access.schema().getLabelIndexesNonLocking(token)
                : access.schema().getRelTypeIndexesNonLocking(token);
        while (indexes.hasNext()) {
            IndexDescriptor index = indexes.next();
            PropertyIndexQuery[] query = queryFor(index, conditions);
            Optional<IdCursor> ids = query == null ? Optional.empty() : ifOnline(index, () -> seek(kind, index, query));
            if (ids.isPresent()) {
                return ids;
            }
        }
        return Optional.empty();
    }

    private IdCursor seek(EntityKind kind, IndexDescriptor index, PropertyIndexQuery[] query) throws KernelException {
        IndexReadSession session = access.read().indexReadSession(index);
        if (kind == EntityKind.NODE) {
            NodeValueIndexCursor nodes =
                    access.cursors().allocateNodeValueIndexCursor(access.context(), access.memory());
            Ids ids = new Ids(index, nodes, () -> nodes.nodeReference());
            access.read().nodeIndexSeek(access.queries(), session, nodes, ANY_ORDER, query);
            return ids;
        }
        RelationshipValueIndexCursor relationships =
                access.cursors().allocateRelationshipValueIndexCursor(access.context(), access.memory());
        Ids ids = new Ids(index, relationships, () -> relationships.relationshipReference());
        access.read().relationshipIndexSeek(access.queries(), session, relationships, ANY_ORDER, query);
        return ids;
    }

    @FunctionalInterface
    private interface Opening {
        IdCursor open() throws KernelException;
    }

    private Optional<IdCursor> ifOnline(IndexDescriptor index, Opening opening) {
        try {
            boolean online = access.schema().indexGetStateNonLocking(index) == InternalIndexState.ONLINE;
            return online ? Optional.of(opening.open()) : Optional.empty();
        } catch (KernelException gone) {
            return Optional.empty();
        } catch (RuntimeException failure) {
            rethrowUnlessOfTheIndex(failure);
            return Optional.empty();
        }
    }

    /** Each kind of index fails in its own way once it is closed. Only a status, such as a memory limit, is not its doing. */
    private static void rethrowUnlessOfTheIndex(RuntimeException failure) {
        if (failure instanceof Status.HasStatus) {
            throw failure;
        }
    }

    /** One predicate for each key of the index, or null if the conditions leave a key open or it cannot take them. */
    private static PropertyIndexQuery @Nullable [] queryFor(IndexDescriptor index, List<Seek> conditions) {
        int[] keys = index.schema().getPropertyIds();
        List<Seek> ordered = Arrays.stream(keys)
                .mapToObj(
                        key -> conditions.stream().filter(it -> it.key() == key).findFirst())
                .flatMap(Optional::stream)
                .toList();
        if (keys.length == 0 || ordered.size() != keys.length || ordered.size() != conditions.size()) {
            return null;
        }
        for (int i = 0; i < keys.length; i++) {
            boolean last = i == keys.length - 1;
            if (!takes(index.getIndexType(), ordered.get(i)) || !(last || ordered.get(i) instanceof Seek.Equal)) {
                return null;
            }
        }
        return ordered.stream().map(KernelIndexes::predicate).toArray(PropertyIndexQuery[]::new);
    }

    private static boolean takes(IndexType type, Seek condition) {
        if (type == IndexType.TEXT) {
            return condition instanceof Seek.Text
                    || (condition instanceof Seek.Equal equal && equal.value() instanceof TextValue);
        }
        return type == IndexType.RANGE
                && !(condition instanceof Seek.Text text && text.match() != Seek.TextMatch.PREFIX);
    }

    private static PropertyIndexQuery predicate(Seek condition) {
        if (condition instanceof Seek.Equal equal) {
            return PropertyIndexQuery.exact(equal.key(), equal.value());
        }
        if (condition instanceof Seek.Range range) {
            return PropertyIndexQuery.range(range.key(), range.from(), true, range.to(), true);
        }
        Seek.Text text = (Seek.Text) condition;
        return switch (text.match()) {
            case PREFIX -> PropertyIndexQuery.stringPrefix(text.key(), text.text());
            case SUFFIX -> PropertyIndexQuery.stringSuffix(text.key(), text.text());
            case SUBSTRING -> PropertyIndexQuery.stringContains(text.key(), text.text());
        };
    }

    private final class Ids extends OpenCursors.Tracked implements IdCursor {
        private final IndexDescriptor index;
        private final Cursor cursor;
        private final LongSupplier current;

        Ids(IndexDescriptor index, Cursor cursor, LongSupplier current) {
            super(open);
            this.index = index;
            this.cursor = cursor;
            this.current = current;
        }

        @Override
        public long next() {
            guard.check();
            try {
                return cursor.next() ? current.getAsLong() : END;
            } catch (RuntimeException failure) {
                rethrowUnlessOfTheIndex(failure);
                throw new IndexLostException(index.getName(), failure);
            }
        }

        @Override
        void release() {
            cursor.close();
        }
    }
}
