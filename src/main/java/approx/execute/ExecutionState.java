package approx.execute;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.value.Entities;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the operators of one compiled plan share on their thread: cursors, memory and a meter of their work. */
final class ExecutionState implements Entities, AutoCloseable {
    final Graph graph;
    final Guard guard;
    final GlobalCounts globals;

    /** Values tried so far. Filling a cache adds nothing, so the meter does not depend on which thread ran what. */
    long work;

    /** The most relationships that were walked at one node. */
    long largestDegree;

    /** Set while counting, where the neighbours of a hub are worth keeping. */
    @Nullable
    NeighbourCache neighbours;

    private final List<Runnable> cleanUps = new ArrayList<>();
    private long charged;
    private int registers;
    private @Nullable NodeCursor anyNode;
    private @Nullable RelationshipCursor anyRelationship;

    ExecutionState(Graph graph, GlobalCounts globals) {
        this.graph = graph;
        this.guard = graph.guard();
        this.globals = globals;
    }

    int nextRegister() {
        return registers++;
    }

    void onClose(Runnable cleanUp) {
        cleanUps.add(cleanUp);
    }

    NodeCursor nodeCursor() {
        NodeCursor cursor = graph.nodeCursor();
        onClose(cursor::close);
        return cursor;
    }

    RelationshipCursor relationshipCursor() {
        RelationshipCursor cursor = graph.relationshipCursor();
        onClose(cursor::close);
        return cursor;
    }

    ExpandCursor expandCursor() {
        ExpandCursor cursor = graph.expandCursor();
        onClose(cursor::close);
        return cursor;
    }

    void charge(long bytes) {
        guard.charge(bytes);
        charged += bytes;
    }

    void release(long bytes) {
        guard.release(bytes);
        charged -= bytes;
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public @Nullable NodeCursor node(long id) {
        if (anyNode == null) {
            anyNode = nodeCursor();
        }
        return anyNode.seek(id) ? anyNode : null;
    }

    @Override
    public @Nullable RelationshipCursor relationship(long id) {
        if (anyRelationship == null) {
            anyRelationship = relationshipCursor();
        }
        return anyRelationship.seek(id) ? anyRelationship : null;
    }

    @Override
    public void close() {
        cleanUps.forEach(Runnable::run);
        cleanUps.clear();
        release(charged);
    }
}
