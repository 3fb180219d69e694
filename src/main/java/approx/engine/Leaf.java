package approx.engine;

import approx.oracle.Graph;
import approx.plan.Part;
import approx.plan.Workers;
import approx.sampling.CandidateOrder;
import approx.sampling.Interval;
import approx.sampling.MeanBound;
import approx.sampling.Mix;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The count of one part (Theorem 7.8): a mean over random candidates, until a sweep of all would be cheaper.
 *
 * <p>Draws are independent, with replacement, because an expensive candidate is itself only estimated, and a second
 * look at it is then worth as much as the first. Each draw depends on the seed and its number alone, and each decision
 * on counted work alone, so neither threads nor the clock change the result.
 */
final class Leaf implements Tally, AutoCloseable {
    private static final int FIRST_ROUND = 64;
    private static final int LEAST_DRAWS = 256;

    /** With fewer hits, the draws say little about how large one can be, or about how many more it will take. */
    private static final int ENOUGH_HITS = 32;

    /** A part this small is swept at once, unless that proves to be more work than this. */
    private static final int SMALL_SIZE = 8192;

    private static final long SMALL_WORK = 100_000;

    /** A random read costs about this many reads in id order. */
    private static final double RANDOM_ACCESS = 2;

    private static final long ROUND_WORK = 1_000_000;
    private static final long PARALLEL_WORK = 8_000;
    private static final int TASKS = 16;

    private final Graph graph;
    private final Effort effort;
    private final long seed;
    private final Design plain;
    private final Optional<Design> joined;
    private Design design;
    private @Nullable Workers<Prober> workers;
    private MeanBound bound = new MeanBound(0.5, false);
    private Interval interval = Interval.UNKNOWN;
    private OptionalLong exact = OptionalLong.empty();
    private boolean begun;
    private double work;
    private double sweepWorkSum;

    /** What the leaves of one count share. */
    static final class Effort {
        final OptionalLong maxDegree;
        final long maxProbes;
        final boolean timed;

        /** About how many draws must find a row. An additive error needs none. */
        final double hitsWanted;

        int concurrency;
        double failureEach;
        long probes;

        Effort(Config config, long nodes) {
            maxDegree = config.maxDegree();
            maxProbes = config.maxProbes(nodes);
            timed = config.timeLimitMs() > 0;
            hitsWanted =
                    config.relativeError().map(error -> 10 / (error * error)).orElse(0.0);
            concurrency = config.concurrency();
        }

        long probesLeft() {
            return maxProbes - probes;
        }
    }

    private record Draws(MeanBound.Batch batch, long work, double sweepWork) {}

    Leaf(Graph graph, Part part, @Nullable RowGate gate, Share share, Effort effort, long seed) {
        this.graph = graph;
        this.effort = effort;
        this.seed = seed;
        Design all = Design.plain(graph, part, gate, share);
        this.joined = all.joined(graph);
        boolean sieves = joined.isEmpty() && effort.hitsWanted > 0 && all.sizeOfAllAxes() <= effort.maxProbes;
        this.plain = sieves ? all.sieved(graph, effort.hitsWanted) : all;
        this.design = plain;
    }

    @Override
    public Interval interval() {
        return interval;
    }

    @Override
    public Optional<BigInteger> exact() {
        return exact.isPresent() ? Optional.of(BigInteger.valueOf(exact.getAsLong())) : Optional.empty();
    }

    @Override
    public Optional<Leaf> weakest() {
        return exact.isPresent() ? Optional.empty() : Optional.of(this);
    }

    /** Whether the interval has all the draws behind it that it needs to be trusted. */
    boolean isSettled() {
        return exact.isPresent() || (begun && !design.blind() && bound.draws() >= leastDraws());
    }

    boolean isBlind() {
        return exact.isEmpty() && design.blind();
    }

    private long leastDraws() {
        return Math.max(LEAST_DRAWS, design.leastDraws());
    }

    /**
     * Does one round of work towards an interval that is narrower by a factor, which is 0 for an exact count.
     *
     * @return false if {@code maxProbes} allows no more
     */
    boolean refine(double factor) {
        boolean maySweep = joined.orElse(design).size() <= effort.probesLeft();
        if (!begun) {
            begin(maySweep && factor == 0 && !effort.timed, maySweep);
            return true;
        }
        // A declared degree can be so large that the bound overflows, and no number of draws gives an upper end.
        boolean hopeless = design.blind() || (effort.maxDegree.isPresent() && Double.isInfinite(interval.upper()));
        double needed = bound.draws() == 0
                ? FIRST_ROUND
                : Math.max(
                        (double) leastDraws(),
                        hopeless ? Double.POSITIVE_INFINITY : bound.drawsFor(factor * interval.halfWidth(), range()));
        if (maySweep && bound.draws() > 0 && isSweepCheaper(needed)) {
            sweep();
            return true;
        }
        double draws = (double) bound.draws();
        double affordable = (effort.timed ? ROUND_WORK / 8.0 : ROUND_WORK) * Math.max(1, draws) / Math.max(1, work);
        double round = Math.min(Math.max(needed - draws, draws / 16), Math.max(FIRST_ROUND, 3 * draws));
        long count = Math.min(effort.probesLeft(), (long) Math.max(TASKS, Math.min(round, affordable)));
        if (count > 0) {
            draw(count);
        }
        return count > 0;
    }

    private void begin(boolean mustSweep, boolean maySweep) {
        if (mustSweep || plain.size() == 0) {
            sweep();
        } else if (maySweep && joined.orElse(plain).size() <= SMALL_SIZE) {
            sweepIfQuick(joined.orElse(plain));
        }
        if (exact.isEmpty() && effort.maxDegree.isEmpty()) {
            design = plain.againstSkew(graph, seed);
        }
        bound = new MeanBound(effort.failureEach, effort.maxDegree.isPresent());
        begun = true;
    }

    private void sweepIfQuick(Design small) {
        CandidateOrder order = small.order();
        try (Prober prober = new Prober(graph, small)) {
            long rows = prober.sweep(order, 0, order.positions(), SMALL_WORK);
            if (rows >= 0) {
                effort.probes += order.positions();
                finish(rows);
            }
        }
    }

    private boolean isSweepCheaper(double needed) {
        double draws = (double) bound.draws();
        double sweepWork = joined.isPresent()
                ? plain.sizeOfAllAxes() * work / draws + interval.estimate()
                : Math.max(design.size(), sweepWorkSum / draws);
        // A forecast from a few hits is a guess, and a sweep that the clock may cut short leaves nothing to show.
        boolean cautious = effort.timed || (bound.hits() < ENOUGH_HITS && !design.blind());
        double planned = cautious ? Math.min(needed, 4 * draws) : needed;
        return RANDOM_ACCESS * (planned - draws) * work / draws >= sweepWork;
    }

    private void draw(long count) {
        long first = bound.draws();
        boolean counted = effort.maxDegree.isPresent();
        int tasks = (int) Math.min(TASKS, count);
        Workers.Task<Prober, Draws> task = (prober, index) -> {
            MeanBound.Batch batch = new MeanBound.Batch();
            long before = prober.work();
            double sweepWork = 0;
            long to = first + count * (index + 1) / tasks;
            for (long draw = first + count * index / tasks; draw < to; draw++) {
                batch.add(counted ? prober.count(Mix.of(seed, draw)) : prober.estimate(Mix.of(seed, draw)));
                sweepWork += counted ? 0 : prober.sweepWork();
            }
            long spent = prober.work() - before;
            return new Draws(batch, spent, counted ? design.size() * (double) spent : sweepWork);
        };
        boolean parallel = first > 0 && (double) count * work / (double) first >= PARALLEL_WORK;
        for (Draws draws : parallel ? workers().map(tasks, task) : workers().mapHere(tasks, task)) {
            bound.add(draws.batch());
            work += (double) draws.work();
            sweepWorkSum += draws.sweepWork();
        }
        work += (double) count;
        effort.probes += count;
        Interval sampled = bound.interval(range());
        // Until it is settled, it may have missed a hub, and there is no saying how much one owns.
        boolean open = design.blind() || (bound.draws() < design.leastDraws() / 8);
        interval = open ? new Interval(sampled.lower(), sampled.estimate(), Double.POSITIVE_INFINITY) : sampled;
    }

    /** The most that a draw can be: by the degree bound if there is one, else by the draws so far. */
    private double range() {
        if (effort.maxDegree.isPresent() || !design.plan().fansOut()) {
            return design.size() * design.plan().mostRows(effort.maxDegree.orElse(1), graph.nodeIdBound());
        }
        double unseen = bound.hits() < ENOUGH_HITS ? design.size() * ENOUGH_HITS : 0;
        return Math.max(bound.largest(), unseen) * Math.max(1, (double) design.leastDraws() / (double) bound.draws());
    }

    private void sweep() {
        if (joined.isPresent()) {
            close();
            design = joined.get();
        }
        CandidateOrder order = design.order();
        long size = order.positions();
        long stretch = Math.max(1, Math.min(4096, size / 256));
        long rows = 0;
        for (long start = 0; start < size; start += 8 * TASKS * stretch) {
            long from = start;
            long to = Math.min(size, start + 8 * TASKS * stretch);
            Workers.Task<Prober, Long> task = (prober, index) -> prober.sweep(
                    order, from + index * stretch, Math.min(to, from + (index + 1) * stretch), Long.MAX_VALUE);
            int tasks = (int) ((to - from + stretch - 1) / stretch);
            boolean parallel = size > SMALL_SIZE || sweepWorkSum > 0;
            List<Long> counts =
                    parallel ? workers().map(tasks, task) : workers().mapHere(tasks, task);
            rows += counts.stream().mapToLong(Long::longValue).sum();
            effort.probes += to - from;
            interval = interval.atLeast((double) rows);
        }
        finish(rows);
    }

    private void finish(long rows) {
        exact = OptionalLong.of(rows);
        interval = Interval.exactly((double) rows);
        close();
    }

    private Workers<Prober> workers() {
        if (workers == null) {
            Design current = design;
            // A gate learns from each tuple, and each thread would build a join's table again.
            boolean alone = current.gate() != null || joined.isPresent();
            workers = new Workers<>(graph, alone ? 1 : effort.concurrency, fork -> new Prober(fork, current));
        }
        return workers;
    }

    @Override
    public void close() {
        if (workers != null) {
            workers.close();
            workers = null;
        }
    }
}
