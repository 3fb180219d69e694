package approx.aggregate.rows;

import approx.candidate.Leader;
import approx.estimate.MatchBound;
import approx.estimate.ProbePlan;
import approx.estimate.Prober;
import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.estimate.distribution.LeaderMixture;
import approx.estimate.distribution.WeightedLeaders;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.List;
import java.util.Set;

/**
 * A plan whose leaders matter by their degrees, though it may not show that: a hub is one row, but may hold most of a
 * sum. So it is screened, and its hubs are drawn, as if each relationship were a row.
 *
 * @param power that of the degree with which a value grows
 * @param types those of the relationships that the values count; none for all
 */
record DegreeWeightedPlan(ProbePlan plain, int power, Set<String> types) implements ProbePlan {
    private static final double BY_DEGREE = 0.5;

    static ProbePlan unwrapped(ProbePlan plan) {
        return plan instanceof DegreeWeightedPlan weighted ? weighted.plain : plan;
    }

    @Override
    public List<LeaderIds> leaders() {
        return plain.leaders();
    }

    @Override
    public Prober open(Graph graph) {
        return plain.open(graph);
    }

    @Override
    public boolean isParallel() {
        return plain.isParallel();
    }

    @Override
    public boolean fansOut() {
        return true;
    }

    @Override
    public double mostRows(long degree, long nodes) {
        return plain.mostRows(degree, nodes);
    }

    @Override
    public MatchBound matchBound(double typicalDegree, boolean stackedBundles) {
        return plain.matchBound(typicalDegree, stackedBundles).or(MatchBound.ofRelationships(power));
    }

    /** A screening leaves the largest hubs to draws by degree, which for a list must be made here. */
    @Override
    public LeaderDistribution distribution(Graph graph, int leader) {
        Leader listed = leaders().get(leader).leader();
        long[] ids = listed.ids();
        if (ids == null || !listed.variable().isNode()) {
            return plain.distribution(graph, leader);
        }
        Selection counted = Selection.of(graph, types, Direction.BOTH);
        try (NodeCursor node = graph.nodeCursor()) {
            return new LeaderMixture(
                    plain.distribution(graph, leader),
                    new WeightedLeaders(ids, id -> node.seek(id) ? 1 + (double) node.degree(counted) : 0),
                    BY_DEGREE);
        }
    }
}
