package approx.intersect;

import approx.candidate.Part;
import approx.estimate.MatchPlan;
import approx.estimate.PartPlans;
import approx.estimate.ProbePlan;
import approx.estimate.distribution.LeaderIds;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.Selection;
import approx.screening.Screener;
import java.util.Optional;
import java.util.OptionalLong;

/** Decides whether a part is counted by intersections, and how. The choice follows from the store and the query alone. */
public final class IntersectionPlans {
    /** Reading so many relationships takes a few tenths of a second, less than sampling a cycle among hubs does. */
    private static final long MOST_LOADED = 1 << 21;

    /** Reading so many takes about as long as planning a large pattern from each of its nodes. */
    private static final long LOADED_AT_ONCE = 200_000;

    /** Walks find a smaller pattern without cycles easily, and count its last step by a degree. */
    private static final int LARGE_PATTERN = 7;

    /** The count store's guess at a sweep's work is far too low among hubs, so this share of the graph is enough. */
    private static final double LEAST_SHARE_READ = 1.0 / 8;

    /** One call takes no more of the heap than this for speed. */
    private static final double HEAP_SHARE = 1.0 / 16;

    private final Graph graph;
    private final Graph unchecked;
    private final OptionalLong maxDegree;
    private final PlainPattern pattern;

    private IntersectionPlans(Graph graph, Graph unchecked, OptionalLong maxDegree, PlainPattern pattern) {
        this.graph = graph;
        this.unchecked = unchecked;
        this.maxDegree = maxDegree;
        this.pattern = pattern;
    }

    /**
     * Empty if the part is no plain pattern with a cycle or many relationships.
     *
     * @param unchecked the same graph, but that it does not fail at a node above {@code maxDegree}
     */
    public static Optional<IntersectionPlans> of(Graph graph, Graph unchecked, OptionalLong maxDegree, Part part) {
        return PlainPattern.of(graph, part)
                .filter(pattern -> pattern.hasCycle() || pattern.links().size() >= LARGE_PATTERN)
                .filter(pattern -> graph.nodeIdBound() < NeighbourList.MOST_NODES / 2)
                .map(pattern -> new IntersectionPlans(graph, unchecked, maxDegree, pattern));
    }

    /** The plan for a large pattern on a small graph, for which no other need be made. */
    public Optional<PartPlans> atOnce() {
        boolean large = pattern.links().size() >= LARGE_PATTERN && !pattern.hasRest();
        return large && records() <= LOADED_AT_ONCE
                ? loaded().map(plan -> new PartPlans(plan, plan))
                : Optional.empty();
    }

    /** A plan that is better than the one by walks, if the graph has hubs. */
    public Optional<PartPlans> insteadOf(MatchPlan walked, Screener screener) {
        boolean selective = walked.size() * walked.plan().cost() < LEAST_SHARE_READ * (double) records();
        // The look for hubs would fail at one that the query never meets.
        boolean hubs = maxDegree.isPresent()
                ? maxDegree.getAsLong() >= Graph.DENSE_DEGREE
                : !selective && screener.first(selection()).profile().hubsAreCommon();
        if (selective || !hubs || (maxDegree.isPresent() && pattern.hasRest())) {
            return Optional.empty();
        }
        // Walks check a condition on several nodes as soon as those are bound, which a sweep cannot do without.
        return loaded().or(() -> lightest(walked)).map(plan -> new PartPlans(plan, pattern.hasRest() ? walked : plan));
    }

    private Optional<ProbePlan> lightest(MatchPlan walked) {
        LeaderIds leader = walked.leaders().get(0);
        return maxDegree.isEmpty() && leader.isWhole() ? LightestNodePlan.of(pattern, leader) : Optional.empty();
    }

    private Optional<ProbePlan> loaded() {
        long bytes = LoadedPatternPlan.bytes(
                pattern, graph.nodeIdBound(), graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY));
        if (records() > MOST_LOADED
                || (double) bytes > HEAP_SHARE * (double) Runtime.getRuntime().maxMemory()
                || !graph.guard().tryCharge(bytes)) {
            return Optional.empty();
        }
        LoadedNeighbours lists = new LoadedNeighbours(unchecked, selection());
        if (lists.largestDegree() > maxDegree.orElse(Long.MAX_VALUE)) {
            graph.guard().release(bytes);
            return Optional.empty();
        }
        return Optional.of(new LoadedPatternPlan(unchecked, pattern, lists));
    }

    private Selection selection() {
        return Selection.of(graph, pattern.types(), Direction.BOTH);
    }

    private long records() {
        return Math.max(
                graph.nodeIdBound(),
                graph.relationshipIdBound().orElse(graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY)));
    }
}
