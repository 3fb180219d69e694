package approx.estimate;

import approx.oracle.Graph;
import approx.screening.Screener;
import java.util.Optional;
import java.util.function.Function;

/**
 * The two ways through one part's candidates.
 *
 * @param drawn for random draws
 * @param swept for a sweep of all; it differs where that looks value joins up
 * @param better plans that are dear to make, and so are asked for only once a sweep has proved not to be quick
 */
public record PartPlans(ProbePlan drawn, ProbePlan swept, Function<Screener, Optional<PartPlans>> better) {
    /** The steps that a matcher counts for a leader without the label. */
    private static final double WORK_OF_A_MISS = 2;

    public PartPlans(ProbePlan drawn, ProbePlan swept) {
        this(drawn, swept, screener -> Optional.empty());
    }

    public PartPlans unlessQuick(Function<Screener, Optional<PartPlans>> others) {
        return new PartPlans(drawn, swept, others);
    }

    /** @param hitsWanted about how many draws must find a row */
    public static PartPlans of(Graph graph, MatchPlan plan, double hitsWanted, long maxProbes) {
        Optional<MatchPlan> joined = plan.joined(graph);
        boolean mayList = joined.isEmpty() && hitsWanted > 0 && plan.idsOfAllLeaders() <= maxProbes;
        MatchPlan drawn = mayList ? plan.withSparseLeadersListed(graph, hitsWanted) : plan;
        return new PartPlans(drawn, joined.orElse(drawn));
    }

    public boolean hasJoins() {
        return swept.leaders().size() < drawn.leaders().size();
    }

    /**
     * A guess at the work of a sweep. The draws measure that of walking a product, which a sweep with joins does not do.
     *
     * @param byDraws the work by the draws' own estimate
     */
    public double sweepWork(double byDraws, double workPerDraw, double rows) {
        double spared = swept.idsWithoutLabel();
        return hasJoins()
                ? drawn.idsOfAllLeaders() * workPerDraw + rows
                : Math.max(drawn.size() - spared, byDraws - WORK_OF_A_MISS * spared);
    }
}
