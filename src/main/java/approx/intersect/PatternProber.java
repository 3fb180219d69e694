package approx.intersect;

import approx.estimate.CandidateBatch;
import approx.estimate.Prober;
import approx.sampling.Mix;
import java.util.List;

/** Probes a node by adding up its matches as the root of each of some orders. */
abstract class PatternProber implements Prober {
    private final PatternCounter counter;
    private final List<JoinOrder> orders;
    private long reads;

    PatternProber(PatternCounter counter, List<JoinOrder> orders) {
        this.counter = counter;
        this.orders = orders;
    }

    /** Told of each node before it is probed. Returns about the records that this reads. */
    abstract long begin(long node);

    abstract NodeWeights weights(JoinOrder order);

    @Override
    public final void estimate(CandidateBatch batch, boolean exactly) {
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            long node = batch.id(candidate, 0);
            long before = work();
            if (exactly) {
                double rows = (double) count(node, Long.MAX_VALUE);
                batch.setRows(candidate, rows, (double) (work() - before));
                continue;
            }
            reads += begin(node);
            double rows = 0;
            double exactWork = (double) (work() - before);
            for (JoinOrder order : orders) {
                rows += counter.estimate(order, weights(order), node, Mix.of(batch.bits(candidate), order.root()));
                exactWork += counter.exactWork();
            }
            batch.setRows(candidate, rows, exactWork);
        }
    }

    private long count(long node, long limit) {
        reads += begin(node);
        long rows = 0;
        for (JoinOrder order : orders) {
            rows += counter.count(order, weights(order), node, limit - reads);
        }
        return rows;
    }

    @Override
    public final Counted countWithin(CandidateBatch batch, long workLimit) {
        long limit = workLimit == Long.MAX_VALUE ? workLimit : work() + workLimit;
        long rows = 0;
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            long own = count(batch.id(candidate, 0), limit);
            if (work() > limit) {
                return new Counted(candidate, rows);
            }
            rows = Math.addExact(rows, own);
        }
        return new Counted(batch.size(), rows);
    }

    @Override
    public final long work() {
        return reads + counter.work();
    }

    @Override
    public void close() {
        counter.close();
    }
}
