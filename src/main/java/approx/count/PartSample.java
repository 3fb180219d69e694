package approx.count;

import approx.estimate.DrawPlan;
import approx.estimate.PartPlans;
import approx.sampling.Interval;
import approx.sampling.MeanBound;
import java.util.List;
import java.util.OptionalLong;

/** The draws made under one plan, and the interval that they give for a part's rows. */
final class PartSample {
    /** With fewer, the variance of the draws is a guess. */
    private static final int LEAST_DRAWS = 256;

    /** With fewer hits, the draws say little about how large one can be, or about how many more it will take. */
    private static final int ENOUGH_HITS = 32;

    private final DrawPlan plan;
    private final OptionalLong maxDegree;
    private final long nodes;
    private final MeanBound bound;
    private double work;
    private double sweepWork;
    private long largestDegree = 1;
    private Interval interval = Interval.UNKNOWN;

    PartSample(DrawPlan plan, CountSettings settings, long nodes) {
        this.plan = plan;
        this.maxDegree = settings.maxDegree();
        this.nodes = nodes;
        this.bound = new MeanBound(settings.failure(), maxDegree.isPresent());
    }

    void add(List<DrawRounds.Drawn> round) {
        for (DrawRounds.Drawn drawn : round) {
            bound.add(drawn.rows());
            work += (double) drawn.work();
            sweepWork += drawn.sweepWork();
            largestDegree = Math.max(largestDegree, drawn.largestDegree());
        }
        interval = bound.interval(largestDraw(isSettled() && hasEnoughHits()));
    }

    /** The most that a draw can be. The draws themselves tell only once they are many; until then the degrees do. */
    private double largestDraw(boolean byDraws) {
        if (byDraws && plan.screened() != null) {
            return bound.largest();
        }
        return Math.max(bound.largest(), plan.largestDraw(maxDegree.orElse(largestDegree), nodes));
    }

    DrawPlan plan() {
        return plan;
    }

    /** It holds for the rows outside any structure that the screening missed. */
    Interval interval() {
        return interval;
    }

    long draws() {
        return bound.draws();
    }

    long leastDraws() {
        return Math.max(LEAST_DRAWS, plan.leastDraws());
    }

    boolean isSettled() {
        return draws() >= leastDraws();
    }

    boolean hasEnoughHits() {
        return bound.hits() >= ENOUGH_HITS;
    }

    /** About how many draws it takes in all to narrow the interval by a factor. */
    double drawsToNarrow(double factor) {
        if (!isSettled() && factor >= 1) {
            return (double) leastDraws();
        }
        // The degrees can be so large that the bound overflows, and no number of draws gives an upper end.
        return Double.isInfinite(interval.upper())
                ? Double.POSITIVE_INFINITY
                : Math.max(
                        (double) leastDraws(),
                        bound.drawsFor(factor * interval.halfWidth(), largestDraw(hasEnoughHits())));
    }

    double workPerDraw() {
        return work / (double) Math.max(1, draws());
    }

    double sweepWork(PartPlans plans) {
        return plans.sweepWork(sweepWork / (double) Math.max(1, draws()), workPerDraw(), interval.estimate());
    }
}
