package approx.estimate;

import approx.candidate.Leader;
import approx.candidate.Partition;
import approx.delegate.DelegatedQuery;
import approx.delegate.RowGrowth;
import approx.estimate.distribution.LeaderIds;
import approx.logic.Var;
import approx.oracle.Graph;
import java.util.List;
import java.util.Set;

/** The candidates of a query that Neo4j evaluates: one leader each. */
public record DelegatedPlan(DelegatedQuery query, RowGrowth growth, LeaderIds ids) implements ProbePlan {
    public static DelegatedPlan of(Graph graph, DelegatedQuery query, Partition partition) {
        long[] listed = query.listed().orElse(null);
        Leader leader = new Leader(
                Var.node(0, query.describeLeader()), graph.nodeIdBound(), listed, listed == null ? query.density() : 1);
        return new DelegatedPlan(query, query.growth(), LeaderIds.of(leader, partition));
    }

    @Override
    public List<LeaderIds> leaders() {
        return List.of(ids);
    }

    @Override
    public Prober open(Graph graph) {
        return new DelegatedProber(query, graph.guard());
    }

    /** A transaction has one thread. */
    @Override
    public boolean isParallel() {
        return false;
    }

    @Override
    public boolean fansOut() {
        return true;
    }

    /** A list or a subquery can give a node any number of rows. */
    @Override
    public double mostRows(long degree, long nodes) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public Set<String> types() {
        return growth.types();
    }

    @Override
    public MatchBound matchBound(double typicalDegree, boolean stackedBundles) {
        if (growth.hops() == 0) {
            return MatchBound.NONE;
        }
        return query.fixedPattern()
                .map(pattern -> PatternGraph.of(pattern).matchBound(typicalDegree, stackedBundles))
                .orElseGet(() -> MatchBound.ofRelationships(growth.hops()));
    }
}
