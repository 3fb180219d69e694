package approx.store;

import approx.oracle.Graph;
import approx.oracle.ReadSet;
import approx.oracle.TokenKind;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.collection.diffset.LongDiffSets;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.StorageEngine;
import org.neo4j.storageengine.api.StorageNodeCursor;
import org.neo4j.storageengine.api.StorageReader;
import org.neo4j.storageengine.api.txstate.EntityState;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.values.storable.FloatingPointArray;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.Value;

/** The writes that a transaction had made to a read set at one moment, to be compared with those of a later one. */
final class OwnWrites {
    private static final int BYTES_PER_WRITE = 96;

    private final GraphDatabaseAPI database;
    private final KernelTransaction transaction;
    private final Graph graph;
    private final ReadSet reads;
    private final LongHashSet createdNodes = new LongHashSet();
    private final LongHashSet createdRelationships = new LongHashSet();
    private final Set<Write> baseline;
    private long visited;

    /** @param kind null for the creation or deletion of a node */
    private record Write(@Nullable TokenKind kind, int token, boolean onNode, long id, Object value) {}

    OwnWrites(GraphDatabaseAPI database, KernelTransaction transaction, Graph graph, ReadSet reads) {
        this.database = database;
        this.transaction = transaction;
        this.graph = graph;
        this.reads = reads;
        if (transaction.dataRead().transactionStateHasChanges()) {
            createdNodes.addAll(state().addedAndRemovedNodes().getAdded());
            createdRelationships.addAll(state().addedAndRemovedRelationships().getAdded());
        }
        baseline = current();
        graph.guard()
                .charge((long) BYTES_PER_WRITE * baseline.size()
                        + 2L * Long.BYTES * (createdNodes.size() + createdRelationships.size()));
    }

    /** Grows with each write. */
    long revision() {
        return transaction.dataRead().transactionStateHasChanges() ? state().getDataRevision() : 0;
    }

    /** The work that the last comparison took. */
    long cost() {
        return visited;
    }

    /** Names something in the read set that has been written since the start. */
    Optional<String> changed() {
        Set<Write> now = current();
        return Stream.concat(
                        now.stream().filter(write -> !baseline.contains(write)),
                        baseline.stream().filter(write -> !now.contains(write)))
                .findAny()
                .map(this::describe);
    }

    private String describe(Write write) {
        TokenKind kind = write.kind();
        return kind == null
                ? "the set of nodes"
                : "the " + kind.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " "
                        + graph.tokenName(kind, write.token());
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }

    private Set<Write> current() {
        Set<Write> writes = new HashSet<>();
        visited = 0;
        if (!transaction.dataRead().transactionStateHasChanges()) {
            return writes;
        }
        ReadableTransactionState state = state();
        int[] labels = tokens(TokenKind.LABEL);
        for (int label : labels) {
            addMembers(writes, TokenKind.LABEL, label, state.nodesWithLabelChanged(label));
        }
        addLabelsOfDeleted(writes, labels, state.addedAndRemovedNodes().getRemoved());
        for (int type : tokens(TokenKind.RELATIONSHIP_TYPE)) {
            addMembers(writes, TokenKind.RELATIONSHIP_TYPE, type, state.relationshipsWithTypeChanged(type));
        }
        if (reads.containsEveryNode()) {
            addMembers(writes, null, Graph.ANY, state.addedAndRemovedNodes());
        }
        // An entity that is newer than the baseline can be met only by a label or type, which are compared above.
        int[] keys = tokens(TokenKind.PROPERTY_KEY);
        if (keys.length > 0) {
            for (NodeState node : state.modifiedNodes()) {
                boolean newer = state.nodeIsAddedInThisBatch(node.getId()) && !createdNodes.contains(node.getId());
                addProperties(writes, true, node.getId(), node, newer ? new int[0] : keys);
            }
            for (RelationshipState relationship : state.modifiedRelationships()) {
                long id = relationship.getId();
                boolean newer = state.relationshipIsAddedInThisBatch(id) && !createdRelationships.contains(id);
                addProperties(writes, false, id, relationship, newer ? new int[0] : keys);
            }
        }
        visited += writes.size();
        return writes;
    }

    /** Names are looked up anew each time, as a write may have made their tokens. */
    private int[] tokens(TokenKind kind) {
        List<String> names = graph.tokenNames(kind);
        visited += names.size();
        return names.stream()
                .filter(name -> reads.contains(kind, name))
                .mapToInt(name -> graph.token(kind, name))
                .sorted()
                .toArray();
    }

    private static void addMembers(Set<Write> writes, @Nullable TokenKind kind, int token, LongDiffSets members) {
        boolean nodes = kind != TokenKind.RELATIONSHIP_TYPE;
        for (long id : members.getAdded().toArray()) {
            writes.add(new Write(kind, token, nodes, id, true));
        }
        for (long id : members.getRemoved().toArray()) {
            writes.add(new Write(kind, token, nodes, id, false));
        }
    }

    /** The transaction does not remember the labels of a node that it deleted, but the store still has them. */
    private void addLabelsOfDeleted(Set<Write> writes, int[] labels, LongSet deleted) {
        if (labels.length == 0 || deleted.isEmpty()) {
            return;
        }
        try (StorageReader store = database.getDependencyResolver()
                        .resolveDependency(StorageEngine.class)
                        .newReader();
                StorageNodeCursor node = store.allocateNodeCursor(
                        transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker())) {
            for (long id : deleted.toArray()) {
                visited++;
                node.single(id);
                for (int label : node.next() ? node.labels() : new int[0]) {
                    if (Arrays.binarySearch(labels, label) >= 0) {
                        writes.add(new Write(TokenKind.LABEL, label, true, id, false));
                    }
                }
            }
        }
    }

    /** NaN equals nothing, and would pass for a change at each comparison. */
    private static Object comparable(Value value) {
        return value instanceof FloatingPointValue || value instanceof FloatingPointArray ? value.toString() : value;
    }

    private void addProperties(Set<Write> writes, boolean onNode, long id, EntityState entity, int[] keys) {
        visited += 1 + keys.length;
        for (int key : keys) {
            Value value = entity.propertyValue(key);
            if (value != null) {
                writes.add(new Write(TokenKind.PROPERTY_KEY, key, onNode, id, comparable(value)));
            }
        }
    }
}
