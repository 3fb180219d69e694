package approx.candidate;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.sampling.Permutation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;

/**
 * Cuts the leaders of a disconnected part down to the ids at which their own component has a match. That costs the sum
 * of their sizes, where a walk over their tuples costs the product.
 */
public final class SparseLeaders {
    /** A leader with a match at more than one id in this many wastes too little to be worth a scan. */
    private static final int SPARSE = 16;

    /** This many hits tell a leader's share of matches to within about a quarter. */
    private static final int PILOT_HITS = 16;

    /** An id that takes more work than this, as a hub may, is kept undecided. */
    private static final int MOST_WORK = 4096;

    private SparseLeaders() {}

    /** Whether so few ids are in use that a scan of all is only a constant times their ratio to the nodes. */
    public static boolean hasFewNodes(Graph graph) {
        long nodes = graph.nodeCount(Graph.ANY);
        return nodes <= LeaderChoice.MOST_LISTED && nodes * SPARSE < graph.nodeIdBound();
    }

    /**
     * The leaders, with lists in place of the sparse ones if that saves work.
     *
     * @param wanted how many tuples the caller needs in which every component has a match; infinite for all
     */
    public static List<Leader> narrow(Graph graph, Part part, List<Leader> leaders, double wanted) {
        double sum = leaders.stream().mapToDouble(Leader::size).sum();
        double product = leaders.stream().mapToDouble(Leader::size).reduce(1, (left, right) -> left * right);
        if (product <= Math.max(SPARSE * sum, LeaderChoice.MOST_LISTED)) {
            return leaders;
        }
        List<Double> shares = leaders.stream()
                .map(leader -> share(graph, part.componentOf(leader.variable()), leader))
                .toList();
        double probes = wanted / shares.stream().reduce(1.0, (left, right) -> left * right);
        List<Leader> narrowed = new ArrayList<>();
        for (Leader leader : leaders) {
            double share = shares.get(narrowed.size());
            double size = (double) leader.size();
            boolean pays = share * SPARSE < 1 && share * size <= 2 * LeaderChoice.MOST_LISTED && size < probes;
            Optional<long[]> ids = pays
                    ? matching(graph, part.componentOf(leader.variable()), leader, LeaderChoice.MOST_LISTED)
                    : Optional.empty();
            narrowed.add(ids.map(list -> new Leader(leader.variable(), leader.idBound(), list, 1))
                    .orElse(leader));
        }
        return narrowed;
    }

    private static double share(Graph graph, Part component, Leader leader) {
        Permutation order = new Permutation(leader.size(), 0);
        long tried = 0;
        long hits = 0;
        try (Matcher matcher = matcher(graph, component, leader.variable())) {
            while (tried < leader.size() && hits < PILOT_HITS) {
                hits += mayMatch(matcher, leader.id(order.at(tried++))) ? 1 : 0;
            }
        }
        return (double) hits / (double) tried;
    }

    /** The sorted ids at which the component may have a match, unless there are more than {@code cap}. */
    static Optional<long[]> matching(Graph graph, Part component, Leader leader, int cap) {
        LongArrayList ids = new LongArrayList();
        try (Matcher matcher = matcher(graph, component, leader.variable())) {
            for (long index = 0; index < leader.size() && ids.size() <= cap; index++) {
                if (mayMatch(matcher, leader.id(index))) {
                    graph.guard().charge(LeaderChoice.BYTES_PER_ID);
                    ids.add(leader.id(index));
                }
            }
        }
        return ids.size() <= cap ? Optional.of(ids.toArray()) : Optional.empty();
    }

    private static boolean mayMatch(Matcher matcher, long id) {
        matcher.limitWork(MOST_WORK);
        return matcher.holds(id) || matcher.isOverLimit();
    }

    private static Matcher matcher(Graph graph, Part component, Var leader) {
        return Matcher.of(graph, List.of(leader), component.variables(), component.body(), GlobalCounts.NONE);
    }
}
