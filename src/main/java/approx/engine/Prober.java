package approx.engine;

import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.plan.Estimator;
import approx.plan.GlobalCounts;
import approx.plan.Matcher;
import approx.sampling.CandidateOrder;
import approx.sampling.Mix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's work on a {@link Design}: random draws, or stretches of a sweep. */
final class Prober implements AutoCloseable {
    private final Design design;
    private final Guard guard;
    private final Matcher matcher;
    private final Estimator estimator;
    private final List<Source.Drawer> drawers;
    private final long[] ids;
    private double scale;

    Prober(Graph graph, Design design) {
        this.design = design;
        guard = graph.guard();
        RowGate gate = design.gate();
        matcher = new Matcher(
                graph,
                design.plan(),
                design.part().variables(),
                new Matcher.Options(GlobalCounts.NONE, false, gate == null ? null : gate::admits));
        estimator = new Estimator(matcher, design.strategy());
        drawers = design.sources().stream().map(source -> source.open(graph)).toList();
        ids = new long[drawers.size()];
    }

    private boolean lead(long bits) {
        guard.check();
        scale = 1;
        for (int index = 0; index < ids.length && scale > 0; index++) {
            scale *= drawers.get(index).draw(Mix.of(bits, index), ids, index);
            matcher.lead(index, ids[index]);
        }
        return scale > 0;
    }

    /** An unbiased estimate of the part's rows from one random candidate. */
    double estimate(long bits) {
        return lead(bits) ? scale * estimator.estimate(~bits) : 0;
    }

    /** The same with the candidate counted exactly, so that the degree bound bounds it. */
    double count(long bits) {
        return lead(bits) ? scale * (double) matcher.countRows() : 0;
    }

    /** The same as an estimate that can also pick a row: see {@link Estimator#descend}. */
    double descend(long bits, long @Nullable [] pickInto) {
        return lead(bits) ? scale * estimator.descend(~bits, pickInto) : 0;
    }

    /** An estimate, from the last estimate, of the work of a sweep. */
    double sweepWork() {
        return scale * estimator.sweepWork();
    }

    double weight(int leader, long id) {
        return estimator.weight(leader, id);
    }

    /** The rows of some consecutive candidates, or -1 if they take more work than the limit. */
    long sweep(CandidateOrder order, long from, long to, long workLimit) {
        long rows = 0;
        if (workLimit < Long.MAX_VALUE) {
            matcher.limitWork(workLimit);
        }
        for (long position = from; position < to && !matcher.isOverLimit(); position++) {
            lead(order, position);
            rows += matcher.countRows();
        }
        boolean whole = !matcher.isOverLimit();
        matcher.liftLimit();
        return whole ? rows : -1;
    }

    /** The matcher, set on a candidate of a sweep. */
    Matcher lead(CandidateOrder order, long position) {
        order.locate(position, ids);
        for (int index = 0; index < ids.length; index++) {
            matcher.lead(index, design.axes().get(index).id(ids[index]));
        }
        return matcher;
    }

    Matcher matcher() {
        return matcher;
    }

    long work() {
        return matcher.work();
    }

    @Override
    public void close() {
        drawers.forEach(Source.Drawer::close);
        matcher.close();
    }
}
