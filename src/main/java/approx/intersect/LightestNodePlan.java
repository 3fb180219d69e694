package approx.intersect;

import approx.estimate.ProbePlan;
import approx.estimate.Prober;
import approx.estimate.distribution.LeaderIds;
import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.Selection;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A compact pattern on a large graph with hubs. Each match belongs to its node of least degree, so a hub owns few, no
 * draw is large, and a probe walks short lists (Chiba and Nishizeki, 1985).
 */
final class LightestNodePlan extends PatternPlan {
    /** Enough to count the matches of most light nodes exactly. */
    private static final int WIDTH = 32;

    private final List<JoinOrder> orders;
    private final LeaderIds nodes;

    private LightestNodePlan(PlainPattern pattern, List<JoinOrder> orders, LeaderIds nodes) {
        super(pattern);
        this.orders = orders;
        this.nodes = nodes;
    }

    /**
     * Empty unless, from each place, every other is adjacent or closes a cycle: any other step would walk a hub.
     *
     * @param nodes all of the graph's
     */
    static Optional<ProbePlan> of(PlainPattern pattern, LeaderIds nodes) {
        List<JoinOrder> orders = IntStream.range(0, pattern.nodes().size())
                .mapToObj(root -> JoinOrder.from(
                        pattern,
                        root,
                        Comparator.comparing(place ->
                                pattern.links().stream().noneMatch(link -> link.touches(root) && link.touches(place)))))
                .toList();
        boolean compact = orders.stream()
                .allMatch(order -> order.steps().stream()
                        .allMatch(step -> Arrays.stream(step.parents()).allMatch(parent -> parent == order.root())
                                || Arrays.stream(step.parents()).distinct().count() > 1));
        return compact ? Optional.of(new LightestNodePlan(pattern, orders, nodes)) : Optional.empty();
    }

    @Override
    public List<LeaderIds> leaders() {
        return List.of(nodes);
    }

    @Override
    public boolean hubsOwnLittle() {
        return true;
    }

    @Override
    public Prober open(Graph graph) {
        return new LightestProber(
                graph, new StoredNeighbours(graph, Selection.of(graph, pattern.types(), Direction.BOTH)));
    }

    private final class LightestProber extends PatternProber implements NodeWeights {
        private final StoredNeighbours lists;
        private final Map<Integer, Matcher> conditions = new HashMap<>();
        private long lightest;
        private int root;

        LightestProber(Graph graph, StoredNeighbours lists) {
            super(new PatternCounter(graph, pattern, lists, WIDTH), orders);
            this.lists = lists;
            for (int place = 0; place < pattern.nodes().size(); place++) {
                Formula condition = pattern.conditions().get(place);
                if (!condition.equals(Formula.TRUE)) {
                    conditions.put(
                            place,
                            Matcher.of(
                                    graph,
                                    List.of(pattern.nodes().get(place)),
                                    List.of(),
                                    condition,
                                    GlobalCounts.NONE));
                }
            }
        }

        @Override
        long begin(long node) {
            lightest = node;
            return lists.startAt(node);
        }

        @Override
        NodeWeights weights(JoinOrder order) {
            root = order.root();
            return this;
        }

        /** If the lightest node has several places in a match, the first of them is the root. */
        @Override
        public double of(int place, long node) {
            Matcher condition = conditions.get(place);
            boolean owned = node == lightest ? place >= root : lists.isHeavier(node);
            return owned && (condition == null || condition.holds(node)) ? 1 : 0;
        }

        @Override
        public long largestDegree() {
            return lists.largestDegree();
        }

        @Override
        public void close() {
            super.close();
            conditions.values().forEach(Matcher::close);
            lists.close();
        }
    }
}
