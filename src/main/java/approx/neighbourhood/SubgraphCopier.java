package approx.neighbourhood;

import approx.oracle.EntityCursor;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.TokenKind;
import java.util.Arrays;
import java.util.List;
import org.neo4j.values.storable.Value;

/**
 * Copies induced subgraphs of one graph, with labels and properties, for one thread. The largest copy stays charged
 * until the copier is closed; a caller that keeps many copies charges for them.
 */
final class SubgraphCopier implements AutoCloseable {
    /** Stands for the copy of an id that is no node. */
    public static final long MISSING = -1;

    private static final int BYTES_PER_RECORD = 128;

    private final Graph graph;
    private final InducedBall induced;
    private final RelationshipCursor relationship;
    private final MemoryReservation memory;

    public SubgraphCopier(Graph graph) {
        this.graph = graph;
        this.induced = new InducedBall(graph, List.of());
        this.relationship = graph.relationshipCursor();
        this.memory = new MemoryReservation(graph.guard());
    }

    /** Adds the nodes and all relationships among them to {@code target}, and returns each node's id there. */
    public long[] copy(long[] nodes, MemoryGraph target) {
        Copy copy = new Copy(target, nodes.length);
        induced.walk(nodes, 0, Integer.MAX_VALUE, copy);
        return Arrays.stream(nodes)
                .mapToInt(induced.ball()::indexOf)
                .mapToLong(index -> index == Ball.ABSENT ? MISSING : copy.idOf(index))
                .toArray();
    }

    private final class Copy implements Ball.Visitor {
        private final MemoryGraph target;
        private final long[] ids;
        private int added;
        private long bytes;

        Copy(MemoryGraph target, int nodes) {
            this.target = target;
            this.ids = new long[nodes];
        }

        /** Adds the nodes in the order given, whichever is met first. */
        long idOf(int index) {
            while (added <= index) {
                grow(BYTES_PER_RECORD);
                ids[added++] = target.addNode();
            }
            return ids[index];
        }

        @Override
        public boolean node(int index, NodeCursor cursor) {
            long id = idOf(index);
            for (int label : cursor.labels()) {
                target.setLabel(id, graph.tokenName(TokenKind.LABEL, label), true);
            }
            copyProperties(cursor, EntityKind.NODE, id);
            return true;
        }

        @Override
        public boolean relationship(int origin, int other, ExpandCursor cursor) {
            boolean forwards = cursor.target() == cursor.other();
            grow(BYTES_PER_RECORD);
            long id = target.addRelationship(
                    idOf(forwards ? origin : other),
                    graph.tokenName(TokenKind.RELATIONSHIP_TYPE, cursor.type()),
                    idOf(forwards ? other : origin));
            if (relationship.seek(cursor.relationship())) {
                copyProperties(relationship, EntityKind.RELATIONSHIP, id);
            }
            return true;
        }

        private void copyProperties(EntityCursor from, EntityKind kind, long id) {
            for (int key : from.propertyKeys()) {
                Value value = from.property(key);
                grow(BYTES_PER_RECORD + value.estimatedHeapUsage());
                target.setProperty(kind, id, graph.tokenName(TokenKind.PROPERTY_KEY, key), value);
            }
        }

        private void grow(long more) {
            bytes += more;
            memory.cover(bytes);
        }
    }

    @Override
    public void close() {
        relationship.close();
        induced.close();
        memory.close();
    }
}
