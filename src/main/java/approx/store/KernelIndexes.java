package approx.store;

import approx.oracle.EntityKind;
import approx.oracle.IdCursor;
import approx.oracle.IndexLostException;
import approx.oracle.PropertyIndex;
import approx.oracle.Seek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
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
import org.neo4j.internal.schema.SchemaDescriptors;
import org.neo4j.kernel.api.exceptions.Status;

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

    List<PropertyIndex> list(EntityKind kind, int token) {
        List<PropertyIndex> online = new ArrayList<>();
        descriptors(kind, token).forEachRemaining(index -> {
            PropertyIndex.Type type = IndexQueries.typeOf(index);
            if (type != null) {
                List<Integer> keys =
                        Arrays.stream(index.schema().getPropertyIds()).boxed().toList();
                ifOnline(
                                index,
                                () -> new PropertyIndex(
                                        type,
                                        keys,
                                        access.schema().indexSample(index).indexSize()))
                        .ifPresent(online::add);
            }
        });
        return online;
    }

    private Iterator<IndexDescriptor> descriptors(EntityKind kind, int token) {
        return kind == EntityKind.NODE
                ? access.schema().getLabelIndexesNonLocking(token)
                : access.schema().getRelTypeIndexesNonLocking(token);
    }

    Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> asked) {
        // Among a transaction's own writes, the kernel leaves out arrays and points where a seek ends in an open key.
        List<Seek> conditions = asked.get(asked.size() - 1) instanceof Seek.Exists
                        && access.read().transactionStateHasChanges()
                ? asked.stream().<Seek>map(seek -> new Seek.Exists(seek.key())).toList()
                : asked;
        for (Iterator<IndexDescriptor> indexes = descriptors(kind, token); indexes.hasNext(); ) {
            IndexDescriptor index = indexes.next();
            List<PropertyIndexQuery[]> queries = IndexQueries.of(index, conditions);
            Optional<IdCursor> ids =
                    queries.isEmpty() ? Optional.empty() : ifOnline(index, () -> seekAll(kind, index, queries));
            if (ids.isPresent()) {
                return ids;
            }
        }
        return Optional.empty();
    }

    private IdCursor seekAll(EntityKind kind, IndexDescriptor index, List<PropertyIndexQuery[]> queries)
            throws KernelException {
        IdCursor first = seek(kind, index, queries.get(0));
        return queries.size() == 1
                ? first
                : new Concatenation(first, seekAll(kind, index, queries.subList(1, queries.size())));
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
    private interface IndexRead<T> {
        T get() throws KernelException;
    }

    private <T> Optional<T> ifOnline(IndexDescriptor index, IndexRead<T> read) {
        try {
            boolean online = access.schema().indexGetStateNonLocking(index) == InternalIndexState.ONLINE;
            return online ? Optional.of(read.get()) : Optional.empty();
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

    private static final class Concatenation implements IdCursor {
        private final IdCursor first;
        private final IdCursor second;
        private boolean firstEnded;

        Concatenation(IdCursor first, IdCursor second) {
            this.first = first;
            this.second = second;
        }

        @Override
        public long next() {
            long id = firstEnded ? END : first.next();
            firstEnded = id == END;
            return firstEnded ? second.next() : id;
        }

        @Override
        public void close() {
            first.close();
            second.close();
        }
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
