package approx.estimate;

import approx.estimate.distribution.LeaderDistribution;
import approx.screening.Screening;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one part's candidates are drawn. Threads share it.
 *
 * @param leastDraws fewer draws could easily miss a kind of leader that matters
 * @param pilotProbes the candidates that were examined to make this plan
 * @param screened null if no structure can own more rows than the draws allow for
 */
public record DrawPlan(
        ProbePlan probes,
        List<LeaderDistribution> leaders,
        long leastDraws,
        long pilotProbes,
        @Nullable Screened screened) {
    /**
     * What the screening behind a plan leaves open.
     *
     * @param unseenSize a structure of fewer relationships may have been missed
     */
    public record Screened(Screening screening, double unseenSize, MatchBound bound) {}

    /** Every candidate alike: right where a declared degree, or the query itself, bounds what one can own. */
    public static DrawPlan uniform(ProbePlan probes) {
        return new DrawPlan(probes, List.copyOf(probes.leaders()), 0, 0, null);
    }

    public boolean hasHubs() {
        return screened != null && screened.screening().profile().hubsAreCommon();
    }

    public double unseenSize() {
        return screened == null ? 0 : screened.unseenSize();
    }

    /** The most rows that a structure can own which the draws are unlikely to meet. */
    public double unseenRows() {
        return screened == null ? 0 : screened.bound().rows(screened.unseenSize());
    }

    /** The most that one draw can be, if no node has more than this degree or than those that the screening met. */
    public double largestDraw(long degree, long nodes) {
        long most = screened == null
                ? degree
                : Math.max(
                        degree,
                        Math.max(
                                screened.screening().largestDegree(),
                                screened.screening().profile().ordinary()));
        double chance = leaders.stream()
                .mapToDouble(leader -> leader.leastChance(most))
                .reduce(1, (left, right) -> left * right);
        return probes.mostRows(most, nodes) / chance;
    }

    /** For a result whose screening stopped short of what it needed. */
    public static String unseenWarning(double size) {
        return "A structure of fewer than " + (long) Math.ceil(size) + " relationships, such as a clique, a hub or"
                + " parallel relationships, may be unseen, and could own enough answers to make this result wrong."
                + " Set screening: 'full' to search as far as needed.";
    }
}
