package approx.count;

import approx.estimate.CandidateSweep;
import approx.estimate.DrawPlan;
import approx.estimate.DrawPlanner;
import approx.estimate.PartPlans;
import approx.estimate.ProbePlan;
import approx.estimate.Prober;
import approx.oracle.Graph;
import approx.oracle.Progress;
import approx.sampling.Interval;
import approx.sampling.Mix;
import approx.screening.Screener;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The count of one part (Theorem 7.8): a mean over random candidates, until a sweep of all would be cheaper. A {@link
 * DrawPlanner} chooses how to draw, {@link DrawRounds} draws, a {@link PartSample} bounds, and {@link NextRound} decides
 * how to go on. Neither threads nor the clock change the result.
 */
final class PartCount implements AutoCloseable {
    private final Graph graph;
    private final Screener screener;
    private final CountSettings settings;
    private final long seed;
    private PartPlans plans;
    private DrawPlanner planner;
    private @Nullable DrawRounds rounds;
    private @Nullable PartSample sample;

    /** That under the plan before a deeper screening. It stands until the new one has as much to say. */
    private @Nullable PartSample earlier;

    private OptionalLong exact = OptionalLong.empty();

    /** How far a sweep came before anything was drawn. A later one goes on from there. */
    private Prober.Counted begun = Prober.Counted.NONE;

    private long sweptRows;
    private long probes;
    private Supplier<String> phase = () -> "sampling";

    public PartCount(Graph graph, PartPlans plans, CountSettings settings, Screener screener, long seed) {
        this.graph = graph;
        this.plans = plans;
        this.settings = settings;
        this.screener = screener;
        this.planner = new DrawPlanner(graph, plans.drawn(), screener, seed);
        this.seed = seed;
    }

    /**
     * Does one round of work towards an interval that is narrower by a factor, which is 0 for an exact count.
     *
     * @return false if no more probes are allowed
     */
    boolean refine(double factor, long probesLeft) {
        if (sample == null || rounds == null) {
            begin(factor == 0 && !settings.timed(), probesLeft);
            return true;
        }
        if (!(NextRound.decide(sample, plans, factor, settings.timed(), probesLeft) instanceof NextRound.Draw round)) {
            sweep();
            return true;
        }
        long draws = Math.min(round.draws(), probesLeft / rounds.run());
        if (draws > 0) {
            phase = () -> "sampling";
            sample.add(rounds.draw(sample.draws(), draws, sample.workPerDraw()));
            probes += draws * rounds.run();
        }
        return draws > 0;
    }

    private void begin(boolean exactly, long probesLeft) {
        double size = plans.swept().size();
        if (size <= (double) Math.min(probesLeft, CandidateSweep.SMALL_SIZE)) {
            begun = CandidateSweep.begin(graph, plans.swept());
            if (begun.candidates() == plans.swept().order().positions()) {
                exact = OptionalLong.of(begun.rows());
                probes += (long) size;
                return;
            }
        }
        phase = () -> "screening";
        ProbePlan swept = plans.swept();
        plans = plans.better().apply(screener).orElse(plans);
        if (!plans.swept().equals(swept)) {
            begun = Prober.Counted.NONE;
        }
        planner = new DrawPlanner(graph, plans.drawn(), screener, seed);
        if (plans.drawn().size() == 0) {
            exact = OptionalLong.of(0);
        } else if (exactly && plans.swept().size() <= (double) probesLeft) {
            sweep();
        } else {
            OptionalLong maxDegree = settings.maxDegree();
            drawBy(
                    maxDegree.isPresent() ? planner.underBound(maxDegree.getAsLong()) : planner.first(probesLeft),
                    probesLeft);
        }
    }

    /**
     * Screens deeper if more than so many rows may be unseen, and starts the draws again; or sweeps, if that is cheaper.
     *
     * @return whether it did either
     */
    boolean screenFor(double tolerated, long probesLeft) {
        PartSample drawn = sample;
        Optional<DrawPlanner.Deepening> deepening =
                drawn == null ? Optional.empty() : planner.deepening(drawn.plan(), tolerated);
        if (drawn == null || deepening.isEmpty() || probesLeft == 0) {
            return false;
        }
        if (plans.swept().size() <= (double) probesLeft && deepening.get().cost() >= drawn.sweepWork(plans)) {
            sweep();
        } else {
            phase = () -> "screening";
            drawBy(planner.deepened(deepening.get(), probesLeft), probesLeft);
            earlier = drawn;
        }
        return true;
    }

    private void drawBy(DrawPlan plan, long probesLeft) {
        close();
        // The draws under the last plan decided on this one, so they are not made again.
        rounds = new DrawRounds(graph, plan, settings, probesLeft, sample == null ? seed : Mix.of(seed, -probes));
        sample = new PartSample(plan, settings, graph.nodeIdBound());
        probes += plan.pilotProbes();
    }

    private void sweep() {
        close();
        long before = probes;
        ProbePlan swept = begun.candidates() > 0 ? plans.swept() : plans.swept().withLabelListed(graph);
        phase = () -> Progress.swept((double) (probes - before), swept.size());

        // Each thread would build a join's table again.
        boolean alone = plans.hasJoins();
        exact = OptionalLong.of(
                CandidateSweep.count(graph, swept, begun, alone ? 1 : settings.concurrency(), (candidates, rows) -> {
                    probes += candidates;
                    sweptRows = rows;
                }));
    }

    private @Nullable PartSample shown() {
        return earlier != null && sample != null && !sample.isSettled() && sample.draws() < earlier.draws()
                ? earlier
                : sample;
    }

    /** What it is doing, in words. */
    String phase() {
        return phase.get();
    }

    OptionalLong exact() {
        return exact;
    }

    /** It holds for the rows outside any structure that the screening missed. */
    Interval interval() {
        PartSample shown = shown();
        return exact.isPresent()
                ? Interval.exactly((double) exact.getAsLong())
                : (shown == null ? Interval.UNKNOWN : shown.interval()).atLeast((double) sweptRows);
    }

    /** How the draws behind the interval were made; empty if it rests on none. */
    Optional<DrawPlan> drawPlan() {
        return Optional.ofNullable(exact.isPresent() ? null : shown()).map(PartSample::plan);
    }

    /** Whether the interval has all the draws behind it that it needs to be trusted. */
    boolean isSettled() {
        return exact.isPresent() || (sample != null && sample.isSettled());
    }

    /** Whether the estimate is good enough to tell how deep to screen. */
    boolean hasRoughEstimate() {
        return exact.isPresent() || (sample != null && sample.hasEnoughHits());
    }

    long probes() {
        return probes;
    }

    @Override
    public void close() {
        if (rounds != null) {
            rounds.close();
        }
    }
}
