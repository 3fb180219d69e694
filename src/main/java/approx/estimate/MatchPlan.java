package approx.estimate;

import approx.call.RowFilter;
import approx.candidate.IdListing;
import approx.candidate.Leader;
import approx.candidate.LeaderChoice;
import approx.candidate.Part;
import approx.candidate.Partition;
import approx.candidate.PartitionedVariable;
import approx.candidate.SparseLeaders;
import approx.candidate.ValueJoins;
import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.estimate.distribution.WeightedLeaders;
import approx.execute.RowEstimator;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.Plan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The candidates of a part that our own engine evaluates, and the plan below them. */
public record MatchPlan(
        Part part, @Nullable RowFilter rowFilter, List<LeaderIds> leaders, Plan plan, RowEstimator.Strategy strategy)
        implements ProbePlan {
    /** Up to this many relationships, weights from the whole graph cost a fraction of a second. */
    private static final long SMALL_GRAPH = 200_000;

    /** Listing an id costs about as much as trying three, so a commoner label is not worth it. */
    private static final double MOST_LISTED_SHARE = 0.25;

    /** A list is built in a hash set, and takes up to 40 MB. */
    private static final long MOST_LISTED_FOR_A_SWEEP = 1 << 20;

    private static final long BYTES_PER_LISTED_ID = 5L * Long.BYTES;

    /** With the leaders that make the least work for all rows. */
    public static MatchPlan of(Graph graph, Part part, @Nullable RowFilter rowFilter, PartitionedVariable partitioned) {
        List<LeaderIds> leaders = partitioned.leaders(graph, part).stream()
                .map(leader -> LeaderIds.of(leader, partitioned.in(List.of(leader.variable()))))
                .toList();
        return led(graph, part, rowFilter, leaders, RowEstimator.Strategy.COUNT_FIRST);
    }

    private static MatchPlan led(
            Graph graph,
            Part part,
            @Nullable RowFilter rowFilter,
            List<LeaderIds> leaders,
            RowEstimator.Strategy strategy) {
        List<Var> variables =
                leaders.stream().map(ids -> ids.leader().variable()).toList();
        return new MatchPlan(
                part, rowFilter, leaders, Plan.of(graph, variables, part.variables(), part.body()), strategy);
    }

    /** The same for a sweep, with value joins looked up; empty if it has none. Only a sweep meets every value. */
    public Optional<MatchPlan> joined(Graph graph) {
        BitSet joined = ValueJoins.of(
                graph, part, leaders.stream().map(LeaderIds::leader).toList(), false, true);
        List<LeaderIds> left = IntStream.range(0, leaders.size())
                .filter(index ->
                        !joined.get(index) || leaders.get(index).partition().count() > 1)
                .mapToObj(leaders::get)
                .toList();
        return left.size() == leaders.size()
                ? Optional.empty()
                : Optional.of(led(graph, part, rowFilter, left, strategy));
    }

    /** The same with sparse leaders listed, where that is less work than drawing until so many tuples have matches. */
    public MatchPlan withSparseLeadersListed(Graph graph, double wanted) {
        List<Leader> before = leaders.stream().map(LeaderIds::leader).toList();
        List<Leader> narrowed = SparseLeaders.narrow(graph, part, before, wanted);
        List<LeaderIds> listed = IntStream.range(0, leaders.size())
                .mapToObj(index ->
                        LeaderIds.of(narrowed.get(index), leaders.get(index).partition()))
                .toList();
        return narrowed.equals(before) ? this : led(graph, part, rowFilter, listed, strategy);
    }

    @Override
    public MatchPlan withLabelListed(Graph graph) {
        if (idsWithoutLabel() == 0) {
            return this;
        }
        Leader all = leaders.get(0).leader();
        long most = Math.min(MOST_LISTED_FOR_A_SWEEP, (long) (1.01 * all.density() * (double) all.size()) + 1);
        if (!graph.guard().tryCharge(BYTES_PER_LISTED_ID * most)) {
            return this;
        }
        return IdListing.of(graph, all.variable(), part.body(), (int) most)
                .map(ids -> new LeaderIds(new Leader(all.variable(), all.idBound(), ids, 1), Partition.WHOLE))
                .map(listed -> new MatchPlan(part, rowFilter, List.of(listed), plan, strategy))
                .orElse(this);
    }

    @Override
    public double idsWithoutLabel() {
        double density = isLedByAnyNode() ? leaders.get(0).leader().density() : 1;
        return density <= MOST_LISTED_SHARE && density * size() < MOST_LISTED_FOR_A_SWEEP ? (1 - density) * size() : 0;
    }

    @Override
    public boolean readsOneNode() {
        return isLedByAnyNode() && part.variables().size() == 1 && walkedTypes().isEmpty();
    }

    private boolean isLedByAnyNode() {
        return leaders.size() == 1
                && leaders.get(0).isWhole()
                && leaders.get(0).leader().variable().isNode();
    }

    @Override
    public MatchProber open(Graph graph) {
        return new MatchProber(graph, this);
    }

    /** A row filter learns from each tuple. */
    @Override
    public boolean isParallel() {
        return rowFilter == null;
    }

    @Override
    public boolean fansOut() {
        return plan.fansOut();
    }

    @Override
    public double mostRows(long degree, long nodes) {
        return plan.mostRows(degree, nodes);
    }

    @Override
    public Set<String> types() {
        List<List<String>> walked = walkedTypes();
        return walked.contains(List.of())
                ? Set.of()
                : walked.stream().flatMap(List::stream).collect(Collectors.toSet());
    }

    private List<List<String>> walkedTypes() {
        List<List<String>> walked = new ArrayList<>();
        FormulaTraversal.find(part.body(), Formula.Edge.class).forEach(edge -> walked.add(edge.types()));
        FormulaTraversal.find(part.body(), Formula.Adjacent.class).forEach(adjacent -> walked.add(adjacent.types()));
        FormulaTraversal.find(part.body(), Formula.Within.class).forEach(within -> walked.add(within.types()));
        FormulaTraversal.find(part.body(), Formula.Sphere.class)
                .forEach(sphere -> walked.add(sphere.type().view().relationshipTypes()));
        return walked;
    }

    @Override
    public MatchBound matchBound(double typicalDegree, boolean stackedBundles) {
        MatchBound all = MatchBound.NONE;
        for (int index = 0; index < leaders.size(); index++) {
            double others = 1;
            for (int other = 0; other < leaders.size(); other++) {
                long nodes = part.components().get(other).stream()
                        .filter(Var::isNode)
                        .count();
                others *=
                        other == index ? 1 : (double) leaders.get(other).size() * Math.pow(typicalDegree, nodes - 1.0);
            }
            all = all.or(MatchBound.of(part.component(index), typicalDegree, stackedBundles)
                    .times(others));
        }
        return all;
    }

    /** A relationship as the leader meets a hub as often as the hub has relationships. */
    @Override
    public MatchPlan amongHubs(Graph graph) {
        List<LeaderIds> chosen = new ArrayList<>();
        for (LeaderIds ids : leaders) {
            Optional<Leader> relationship = ids.isWhole()
                    ? new LeaderChoice(graph, part.component(chosen.size())).relationship()
                    : Optional.empty();
            chosen.add(relationship
                    .map(leader -> new LeaderIds(leader, Partition.WHOLE))
                    .orElse(ids));
        }
        boolean small = graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY) <= SMALL_GRAPH;
        return led(
                graph,
                part,
                rowFilter,
                chosen,
                small ? RowEstimator.Strategy.WEIGH_ALL : RowEstimator.Strategy.WEIGH_HUBS);
    }

    /** A hub in a short list may have too few of all relationships for a screening to meet it. */
    @Override
    public LeaderDistribution distribution(Graph graph, int index) {
        Leader leader = leaders.get(index).leader();
        long[] listed = leader.ids();
        if (listed == null || !leader.variable().isNode()) {
            return leaders.get(index);
        }
        try (MatchProber prober = open(graph)) {
            return new WeightedLeaders(listed, id -> prober.weight(index, id));
        }
    }
}
