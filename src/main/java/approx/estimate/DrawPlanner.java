package approx.estimate;

import approx.candidate.Leader;
import approx.candidate.LeaderChoice;
import approx.estimate.distribution.HubLeaders;
import approx.estimate.distribution.IncidentRelationships;
import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.estimate.distribution.LeaderMixture;
import approx.oracle.DenseNodes;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.Selection;
import approx.sampling.Mix;
import approx.screening.DegreeProfile;
import approx.screening.Screener;
import approx.screening.Screening;
import approx.screening.ScreeningDepth;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses how to draw one part's candidates, so that hubs and small structures are met as often as they matter. */
public final class DrawPlanner {

    /** A screening aims below the rows that may go unseen, so that a somewhat lower estimate asks for no other. */
    private static final double AIM = 0.6;

    /** Where hubs are common, half of a node leader's draws go to them. */
    private static final double HUB_SHARE = 0.5;

    private final Graph graph;
    private final ProbePlan plain;
    private final Screener screener;
    private final long seed;
    private @Nullable Usual usual;

    /**
     * The draws that no finding changes.
     *
     * @param atHubs a higher bound for structures of hubs, if those are left to a search for all hubs
     */
    private record Usual(
            Selection selection,
            ProbePlan probes,
            List<LeaderDistribution> leaders,
            long leastDraws,
            MatchBound bound,
            Optional<MatchBound> atHubs) {}

    /**
     * A deeper screening.
     *
     * @param age the relationships that may be newer than a cached one
     * @param cost about its reads, if it is not cached
     */
    public record Deepening(ScreeningDepth depth, double age, double cost) {}

    public DrawPlanner(Graph graph, ProbePlan plain, Screener screener, long seed) {
        this.graph = graph;
        this.plain = plain;
        this.screener = plain.adjacency().map(screener::reading).orElse(screener);
        this.seed = seed;
    }

    /** The plan after the look for hubs. */
    public DrawPlan first(long probesLeft) {
        return plain.fansOut() ? plan(screener.first(usual().selection()), probesLeft) : DrawPlan.uniform(plain);
    }

    /** The plan for a proof from a declared degree. That pays for the largest draw, which from a relationship is smaller. */
    public DrawPlan underBound(long maxDegree) {
        DrawPlan byNodes = DrawPlan.uniform(plain);
        if (!plain.fansOut() || graph.relationshipIdBound().isEmpty()) {
            return byNodes;
        }
        DrawPlan byRelationships = DrawPlan.uniform(plain.amongHubs(graph));
        long nodes = graph.nodeIdBound();
        return 2 * byRelationships.largestDraw(maxDegree, nodes) < byNodes.largestDraw(maxDegree, nodes)
                ? byRelationships
                : byNodes;
    }

    /** The screening after which no more than so many rows are unseen, unless the plan's does or none deeper may. */
    public Optional<Deepening> deepening(DrawPlan plan, double tolerated) {
        DrawPlan.Screened screened = plan.screened();
        if (screened == null) {
            return Optional.empty();
        }
        Screening screening = screened.screening();
        Selection selection = usual().selection();
        double hubSize = usual().atHubs().map(bound -> bound.sizeFor(tolerated)).orElse(Double.POSITIVE_INFINITY);
        boolean hubsMatter =
                hubSize < Math.min(plan.unseenSize(), screened.bound().sizeFor(tolerated));
        boolean hubsMissing =
                hubsMatter && !(screening.depth().allHubs() && (double) screening.createdSince() <= hubSize);
        if (plan.unseenRows() <= tolerated && !hubsMissing) {
            return Optional.empty();
        }
        double size = screened.bound().sizeFor(AIM * tolerated);
        int level = Math.max(screening.depth().level(), screener.levelFor(selection, screening.profile(), size));
        ScreeningDepth depth =
                new ScreeningDepth(level, hubsMatter || screening.depth().allHubs());
        // Where the level falls short anyway, the warning says so, and may as well name a somewhat larger size.
        double fresh = screener.unseenSize(selection, level);
        double age = Math.min(hubSize, fresh <= size ? screened.bound().sizeFor(tolerated) - fresh : (1 - AIM) * fresh);
        return !depth.equals(screening.depth()) || (double) screening.createdSince() > age
                ? Optional.of(new Deepening(depth, age, screener.cost(selection, screening.profile(), depth)))
                : Optional.empty();
    }

    public DrawPlan deepened(Deepening deepening, long probesLeft) {
        return plan(screener.at(usual().selection(), deepening.depth(), deepening.age()), probesLeft);
    }

    private DrawPlan plan(Screening screening, long probesLeft) {
        Usual draws = usual();
        Pilot.Result pilot = new Pilot(graph, draws.probes(), draws.leaders(), draws.selection(), Mix.of(seed, -6))
                .mixIn(screening.heavy(), probesLeft, screener.concurrency());
        DrawPlan.Screened screened = new DrawPlan.Screened(screening, screener.unseenSize(screening), draws.bound());
        return new DrawPlan(draws.probes(), pilot.leaders(), draws.leastDraws(), pilot.probes(), screened);
    }

    private Usual usual() {
        if (usual == null) {
            Selection selection = Selection.of(graph, plain.types(), Direction.BOTH);
            DegreeProfile profile = screener.first(selection).profile();
            ProbePlan probes = profile.hubsAreCommon() ? plain.amongHubs(graph) : plain;
            List<LeaderDistribution> leaders = IntStream.range(
                            0, probes.leaders().size())
                    .mapToObj(index ->
                            distribution(probes, index, selection, profile.hubsAreCommon() && !probes.hubsOwnLittle()))
                    .toList();
            double density = probes.leaders().stream()
                    .mapToDouble(ids -> ids.leader().density())
                    .reduce(1, Math::min);
            long least = (long) ((double) probes.leastDraws() / Math.max(density, 1.0 / LeaderChoice.RARITY));
            // A cycle of bundles needs so few relationships that only a look at every node finds it. Its nodes are
            // hubs.
            MatchBound stacked = plain.matchBound(profile.typical(), true);
            boolean hubless = graph.denseNodes() == DenseNodes.NONE;
            boolean apart = !screener.mayReadAll(selection) && (hubless || screener.mayFindAllHubs());
            MatchBound bound = apart ? plain.matchBound(profile.typical(), false) : stacked;
            usual = new Usual(
                    selection,
                    probes,
                    leaders,
                    least,
                    bound,
                    apart && !hubless ? Optional.of(stacked) : Optional.empty());
        }
        return usual;
    }

    private LeaderDistribution distribution(ProbePlan probes, int index, Selection selection, boolean hubs) {
        LeaderIds ids = probes.leaders().get(index);
        Leader leader = ids.leader();
        OptionalLong relationshipIds = graph.relationshipIdBound();
        if (leader.ids() == null && !leader.variable().isNode() && relationshipIds.isEmpty()) {
            return new IncidentRelationships(ids, selection);
        }
        if (leader.ids() == null && leader.variable().isNode() && hubs && relationshipIds.isPresent()) {
            return new LeaderMixture(ids, new HubLeaders(relationshipIds.getAsLong(), ids.partition()), HUB_SHARE);
        }
        return probes.distribution(graph, index);
    }
}
