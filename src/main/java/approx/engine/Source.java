package approx.engine;

import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.plan.Leader;
import approx.sampling.Mix;
import java.util.List;

/** How the values of one leader are drawn: independently, each with a known chance. */
sealed interface Source {
    /** One thread's draws. */
    interface Drawer extends AutoCloseable {
        /** Draws an id, and returns the inverse of its chance, or 0 for a blank. */
        double draw(long bits, long[] ids, int index);

        @Override
        default void close() {}
    }

    Drawer open(Graph graph);

    /** Every id alike. */
    record Uniform(Leader leader, Partition partition) implements Source {
        long size() {
            return leader.ids() == null ? partition.blocks(leader.idBound()) : leader.size();
        }

        long id(long index) {
            return leader.ids() == null ? partition.idIn(index) : leader.id(index);
        }

        @Override
        public Drawer open(Graph graph) {
            long size = size();
            return (bits, ids, index) -> {
                ids[index] = id(Mix.below(bits, size));
                return (double) size;
            };
        }
    }

    /**
     * The ids of a list, each in proportion to a guess at its rows.
     *
     * @param sums the running sums of the guesses
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Weighted(Leader leader, double[] sums) implements Source {
        @Override
        public Drawer open(Graph graph) {
            double total = sums[sums.length - 1];
            return (bits, ids, index) -> {
                int drawn = Mix.locate(sums, sums.length, Mix.unit(bits) * total);
                double weight = sums[drawn] - (drawn == 0 ? 0 : sums[drawn - 1]);
                ids[index] = leader.id(drawn);
                return weight > 0 ? total / weight : 0;
            };
        }
    }

    /**
     * Half of the draws are uniform and skip hubs. The others take an end of a random relationship and skip all but
     * hubs, so a hub is drawn in proportion to its degree.
     */
    record WithHubs(Uniform nodes, long relationshipIdBound) implements Source {
        @Override
        public Drawer open(Graph graph) {
            return new HubDrawer(this, graph);
        }
    }

    /** The draws of {@link WithHubs}. */
    final class HubDrawer implements Drawer {
        private final WithHubs source;
        private final Drawer uniform;
        private final NodeCursor node;
        private final RelationshipCursor relationship;
        private final Selection outgoing;

        private HubDrawer(WithHubs source, Graph graph) {
            this.source = source;
            uniform = source.nodes().open(graph);
            node = graph.nodeCursor();
            relationship = graph.relationshipCursor();
            outgoing = Selection.of(graph, List.of(), Direction.OUTGOING);
        }

        @Override
        public double draw(long bits, long[] ids, int index) {
            long choice = Mix.of(bits, 0);
            if ((choice & 1) == 0) {
                double scale = uniform.draw(bits, ids, index);
                return node.seek(ids[index]) && hubEnds() == 0 ? 2 * scale : 0;
            }
            if (!relationship.seek(Mix.below(bits, source.relationshipIdBound()))) {
                return 0;
            }
            long end = (choice & 2) == 0 ? relationship.source() : relationship.target();
            long ends = source.nodes().partition().contains(end) && node.seek(end) ? hubEnds() : 0;
            ids[index] = end;
            return ends == 0 ? 0 : 4.0 * (double) source.relationshipIdBound() / (double) ends;
        }

        /** The ends of relationships at the current node if it is a hub, else 0. A dense node may have lost them. */
        private long hubEnds() {
            long ends = node.isDense() ? node.degree(outgoing) + node.degree(outgoing.reverse()) : 0;
            return ends < Graph.DENSE_DEGREE ? 0 : ends;
        }

        @Override
        public void close() {
            node.close();
            relationship.close();
        }
    }
}
