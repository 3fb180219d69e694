package approx.estimate;

import approx.call.RowFilter;
import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.execute.RowEstimator;
import approx.oracle.Graph;
import approx.sampling.CandidateOrder;
import org.jspecify.annotations.Nullable;

/** One thread's work on a {@link MatchPlan}. */
public final class MatchProber implements Prober {
    private final MatchPlan plan;
    private final Matcher matcher;
    private final RowEstimator estimator;
    private final long[] coordinates;

    MatchProber(Graph graph, MatchPlan plan) {
        this.plan = plan;
        RowFilter rowFilter = plan.rowFilter();
        matcher = new Matcher(
                graph,
                plan.plan(),
                plan.part().variables(),
                new Matcher.Options(GlobalCounts.NONE, false, rowFilter == null ? null : rowFilter::admits));
        estimator = new RowEstimator(matcher, plan.strategy());
        coordinates = new long[plan.leaders().size()];
    }

    private void lead(CandidateBatch batch, int candidate) {
        for (int leader = 0; leader < coordinates.length; leader++) {
            matcher.lead(leader, batch.id(candidate, leader));
        }
    }

    @Override
    public void estimate(CandidateBatch batch, boolean exactly) {
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            lead(batch, candidate);
            if (exactly) {
                long before = matcher.work();
                double rows = (double) matcher.countRows();
                batch.setRows(candidate, rows, (double) (matcher.work() - before));
            } else {
                double rows = estimator.estimate(batch.bits(candidate));
                batch.setRows(candidate, rows, estimator.sweepWork());
            }
        }
    }

    /** Sets a candidate's rows by an estimate that can also pick one of them: see {@link RowEstimator#descend}. */
    public void descend(CandidateBatch batch, int candidate, long @Nullable [] pickInto) {
        lead(batch, candidate);
        double rows = estimator.descend(batch.bits(candidate), pickInto);
        batch.setRows(candidate, rows, estimator.sweepWork());
    }

    /** Shows a visitor some of a candidate's rows, and returns a guess at the work of finding them all. */
    public double visit(CandidateBatch batch, int candidate, boolean exactly, RowEstimator.Visitor visitor) {
        lead(batch, candidate);
        estimator.visit(batch.bits(candidate), exactly, visitor);
        return estimator.sweepWork();
    }

    double weight(int leader, long id) {
        return estimator.weight(leader, id);
    }

    @Override
    public Counted countWithin(CandidateBatch batch, long workLimit) {
        long rows = 0;
        int candidate = 0;
        if (workLimit < Long.MAX_VALUE) {
            matcher.limitWork(workLimit);
        }
        for (; candidate < batch.size(); candidate++) {
            lead(batch, candidate);
            long own = matcher.countRows();
            if (matcher.isOverLimit()) {
                break;
            }
            rows += own;
        }
        matcher.liftLimit();
        return new Counted(candidate, rows);
    }

    /** The matcher, set on a candidate of a sweep. */
    public Matcher lead(CandidateOrder order, long position) {
        order.locate(position, coordinates);
        for (int leader = 0; leader < coordinates.length; leader++) {
            matcher.lead(leader, plan.leaders().get(leader).id(coordinates[leader]));
        }
        return matcher;
    }

    public Matcher matcher() {
        return matcher;
    }

    @Override
    public long work() {
        return matcher.work();
    }

    @Override
    public long largestDegree() {
        return matcher.largestDegree();
    }

    @Override
    public void close() {
        matcher.close();
    }
}
