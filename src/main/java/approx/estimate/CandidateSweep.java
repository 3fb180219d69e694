package approx.estimate;

import approx.estimate.distribution.LeaderIds;
import approx.execute.Workers;
import approx.oracle.Graph;
import approx.sampling.CandidateOrder;
import java.util.List;

/** Counts the rows of all of a part's candidates, in the store's order. */
public final class CandidateSweep {
    /** A part this small is swept before anything is drawn, unless that proves to be more work than this. */
    public static final int SMALL_SIZE = 8192;

    public static final long SMALL_WORK = 100_000;

    private static final int TASKS = 128;

    private CandidateSweep() {}

    /** Told of each stretch of a sweep, so that one which is cut short still gives a lower bound. */
    @FunctionalInterface
    public interface Listener {
        void swept(long candidates, long rowsSoFar);
    }

    /** Sweeps a small part as far as is quick. */
    public static Prober.Counted begin(Graph graph, ProbePlan plan) {
        CandidateOrder order = plan.order();
        try (Prober prober = plan.open(graph)) {
            return prober.countWithin(batch(plan, order, 0, order.positions()), SMALL_WORK);
        }
    }

    /** @param begun what {@link #begin} has counted under the same plan */
    public static long count(Graph graph, ProbePlan plan, Prober.Counted begun, int concurrency, Listener listener) {
        CandidateOrder order = plan.order();
        long size = order.positions();
        long stretch = Math.max(1, Math.min(CandidateBatch.CAPACITY, size / (2 * TASKS)));
        long rows = begun.rows();
        listener.swept(begun.candidates(), rows);
        try (Workers<Prober> workers = new Workers<>(graph, plan.isParallel() ? concurrency : 1, plan::open)) {
            for (long start = begun.candidates(); start < size; start += TASKS * stretch) {
                long from = start;
                long to = Math.min(size, start + TASKS * stretch);
                List<Long> counts = workers.map(
                        (int) ((to - from + stretch - 1) / stretch),
                        (prober, index) -> prober.count(batch(
                                plan, order, from + index * stretch, Math.min(to, from + (index + 1) * stretch))));
                rows += counts.stream().mapToLong(Long::longValue).sum();
                listener.swept(to - from, rows);
            }
        }
        return rows;
    }

    /** The candidates at some consecutive positions. */
    public static CandidateBatch batch(ProbePlan plan, CandidateOrder order, long from, long to) {
        List<LeaderIds> leaders = plan.leaders();
        CandidateBatch batch = new CandidateBatch(leaders.size());
        long[] ids = new long[leaders.size()];
        for (long position = from; position < to; position++) {
            order.locate(position, ids);
            for (int leader = 0; leader < ids.length; leader++) {
                ids[leader] = leaders.get(leader).id(ids[leader]);
            }
            batch.add(ids, 1, 0);
        }
        return batch;
    }
}
