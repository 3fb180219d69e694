package approx.count;

import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.DrawPlan;
import approx.estimate.Prober;
import approx.execute.Workers;
import approx.oracle.Graph;
import approx.sampling.MeanBound;
import java.util.List;

/**
 * Makes a count's draws, a round at a time. They are independent, with replacement, because an expensive candidate is
 * itself only estimated, and a second look at it is then worth as much as the first.
 */
final class DrawRounds implements AutoCloseable {
    /** The same for any number of threads, so that sums are added in the same order. */
    static final int TASKS = 16;

    /** Less work than this is done before a second thread has started. */
    private static final long PARALLEL_WORK = 8_000;

    /** Fewer draws are not worth a batch of their own. */
    private static final int LEAST_TASK = 8;

    /**
     * On disk a read costs a page, which holds hundreds of nodes. So a draw is the mean over consecutive ids from a random
     * one on. It has the same mean and bound as a single id, and no more variance.
     */
    private static final int RUN_ON_DISK = 64;

    private final Workers<Drawing> workers;
    private final long ids;
    private final int run;
    private final long seed;
    private final boolean exactly;

    /**
     * What some draws found.
     *
     * @param sweepWork the sum of the draws' estimates of a sweep's work
     */
    record Drawn(MeanBound.Batch rows, long work, double sweepWork, long largestDegree) {}

    private record Drawing(CandidateDrawer drawer, Prober prober) implements AutoCloseable {
        @Override
        public void close() {
            drawer.close();
            prober.close();
        }
    }

    DrawRounds(Graph graph, DrawPlan plan, CountSettings settings, long probesLeft, long seed) {
        ids = (long) plan.probes().size();
        run = plan.probes().readsOneNode() && graph.exceedsCache() && probesLeft >= ids ? RUN_ON_DISK : 1;
        this.seed = seed;
        this.exactly = settings.maxDegree().isPresent();
        workers = new Workers<>(
                graph,
                plan.probes().isParallel() ? settings.concurrency() : 1,
                fork -> new Drawing(
                        new CandidateDrawer(fork, plan.leaders()), plan.probes().open(fork)));
    }

    /** The candidates of one draw. */
    int run() {
        return run;
    }

    List<Drawn> draw(long first, long count, double workPerDraw) {
        int tasks = (int) Math.max(1, Math.min(TASKS, count / LEAST_TASK));
        Workers.Task<Drawing, Drawn> task =
                (drawing, index) -> draw(drawing, first + count * index / tasks, first + count * (index + 1) / tasks);
        return (double) count * workPerDraw >= PARALLEL_WORK || workers.waitsForTheDisk()
                ? workers.map(tasks, task)
                : workers.mapHere(tasks, task);
    }

    private Drawn draw(Drawing drawing, long from, long to) {
        Prober prober = drawing.prober();
        MeanBound.Batch rows = new MeanBound.Batch();
        long before = prober.work();
        double sweepWork = 0;
        for (long start = from; start < to; start += CandidateBatch.CAPACITY) {
            long end = Math.min(to, start + CandidateBatch.CAPACITY);
            CandidateBatch batch = drawing.drawer().draw(seed, start, end);
            if (run > 1) {
                estimateRuns(prober, batch);
            } else {
                prober.estimate(batch, exactly);
            }
            for (int candidate = 0; candidate < end - start; candidate++) {
                boolean blank = candidate >= batch.size();
                rows.add(blank ? 0 : batch.scaledRows(candidate));
                sweepWork += blank ? 0 : batch.scaledWork(candidate);
            }
        }
        return new Drawn(rows, prober.work() - before + (to - from) * run, sweepWork, prober.largestDegree());
    }

    private void estimateRuns(Prober prober, CandidateBatch starts) {
        CandidateBatch members = new CandidateBatch(1);
        for (int draw = 0; draw < starts.size(); draw++) {
            members.clear();
            for (int offset = 0; offset < run; offset++) {
                members.add(new long[] {(starts.id(draw, 0) + offset) % ids}, 1, 0);
            }
            long before = prober.work();
            double rows = (double) prober.count(members);
            starts.setRows(draw, rows / run, (double) (prober.work() - before) / run);
        }
    }

    @Override
    public void close() {
        workers.close();
    }
}
