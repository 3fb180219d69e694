package approx.execute;

import approx.execute.NeighbourCache.Neighbours;
import approx.oracle.NodeCursor;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the number of rows of one tuple of leaders, without bias and with bounded work, and can pick one of them.
 * Over the random bits, the estimate times the chance that a given row is picked is 1 for every row.
 */
public final class RowEstimator {
    /*
     * It descends the plan with an allowance of branches. A step with no more values than the allowance follows them
     * all and shares the allowance out, so a small neighbourhood is counted exactly. Any other follows a systematic
     * sample of them, each scaled by the inverse of its chance (Horvitz and Thompson).
     *
     * The chances are proportional to weights: guesses at the rows below a value. Without them, the one neighbour of a
     * hub that is itself a hub would be missed, and with it most of the rows. On a large graph a weight looks one step
     * ahead, at degrees. On a small one it is the number of ways to complete the plan's tree, ignoring the edges that
     * close cycles, which is worth reading the whole graph once.
     */

    private static final int ALLOWANCE = 16;

    /** Up to this many values are all checked before some are chosen, if many are likely to fail. */
    private static final int CHECKED_FIRST = 256;

    /** A leader with more work than this is estimated and not counted. */
    private static final int EXACT_WORK = 2048;

    /** Where to spend effort. */
    public enum Strategy {
        /** Few leaders are expensive: count each, unless it proves to be. */
        COUNT_FIRST,
        /** The graph has hubs: weigh their neighbours by degree. */
        WEIGH_HUBS,
        /** The graph is small: weigh every choice by all that lies below it. */
        WEIGH_ALL
    }

    /** Told of the rows that {@link #visit} reaches, each while it is the matcher's current one. */
    public interface Visitor {
        void reach(double weight);

        /** The rows reached for these leaders so far do not count. */
        void startOver();
    }

    private final Matcher matcher;
    private final ExecutionState state;
    private final NeighbourCache cache;
    private final Strategy strategy;
    private final Step[] steps;
    private final Tuples[] values;
    private final double[][] cumulative;
    private final List<List<ExpandStep>> children = new ArrayList<>();

    private long seed;
    private long draws;
    private long picks;
    private double total;
    private double sweepWork;
    private long @Nullable [] picked;
    private @Nullable Visitor visitor;

    public RowEstimator(Matcher matcher, Strategy strategy) {
        this.matcher = matcher;
        this.state = matcher.state;
        this.cache = matcher.neighbourCache();
        this.strategy = strategy;
        steps = matcher.pipeline.steps;
        values = Arrays.stream(steps)
                .map(step -> new Tuples(state, step.outputs.length))
                .toArray(Tuples[]::new);
        cumulative = new double[steps.length][CHECKED_FIRST];
        for (Step step : steps) {
            List<Register> outputs = List.of(step.outputs);
            children.add(Arrays.stream(steps)
                    .filter(later -> later instanceof ExpandStep expand && outputs.contains(expand.origin))
                    .map(ExpandStep.class::cast)
                    .toList());
        }
    }

    /** The estimate for the matcher's current leaders. */
    public double estimate(long randomBits) {
        if (strategy == Strategy.COUNT_FIRST) {
            long before = state.work;
            matcher.limitWork(EXACT_WORK);
            long count = matcher.countRows();
            boolean whole = !matcher.isOverLimit();
            matcher.liftLimit();
            if (whole) {
                sweepWork = (double) (state.work - before);
                return (double) count;
            }
        }
        return descend(randomBits, null);
    }

    /** The estimate by descent alone. With the same bits it is the same whether or not a row is picked. */
    public double descend(long randomBits, long @Nullable [] pickInto) {
        cache.trim();
        seed = randomBits;
        draws = 0;
        picks = 0;
        total = 0;
        sweepWork = 0;
        picked = pickInto;
        if (matcher.pipeline.preconditionsHold()) {
            descend(0, ALLOWANCE, 1);
        }
        return total;
    }

    /**
     * Reaches some rows of the current leaders with weights. Over the random bits, each row's mean weight is 1.
     *
     * @param exactly reaches every row once
     */
    public void visit(long randomBits, boolean exactly, Visitor rows) {
        if (exactly || strategy == Strategy.COUNT_FIRST) {
            cache.trim();
            long before = state.work;
            if (!exactly) {
                matcher.limitWork(EXACT_WORK);
            }
            for (matcher.open(); matcher.next(); ) {
                rows.reach(1);
            }
            boolean whole = !matcher.isOverLimit();
            matcher.liftLimit();
            if (whole) {
                sweepWork = (double) (state.work - before);
                return;
            }
            rows.startOver();
        }
        visitor = rows;
        descend(randomBits, null);
        visitor = null;
    }

    /** An estimate of the work that an exact count of the last leaders would take. */
    public double sweepWork() {
        return sweepWork;
    }

    /** A guess at the rows that a value of a leader has, which is 0 only if it has none. */
    public double weight(int leader, long id) {
        cache.trim();
        Register register = steps[leader].outputs[0];
        register.set(id);
        return register.entity() == null ? 0 : weightBelow(leader);
    }

    private void descend(int level, int allowance, double scale) {
        state.guard.check();
        if (level == steps.length) {
            if (visitor != null) {
                visitor.reach(scale);
            } else if (reach(scale)) {
                pick();
            }
            return;
        }
        Step step = steps[level];
        long count = level == steps.length - 1 && visitor == null ? step.countQuickly() : -1;
        if (count >= 0) {
            spend(1, 1, scale);
            if (count > 0 && reach(scale * (double) count)) {
                pickLast((ExpandStep) step);
            }
        } else if (step instanceof ExpandStep expand && (strategy == Strategy.WEIGH_ALL || expand.isAtDenseNode())) {
            descendList(level, expand, allowance, scale);
        } else {
            descendWalking(level, allowance, scale);
        }
    }

    private void descendWalking(int level, int allowance, double scale) {
        Step step = steps[level];
        Tuples found = values[level];
        found.clear();
        long before = state.work;
        for (step.open(); step.advance(); state.work++) {
            if (step.passes()) {
                found.add(step.outputs);
            }
        }
        spend(1, 1, scale);
        sweepWork += scale * (double) (state.work - before - 1);
        follow(level, found.size(), null, allowance, scale, index -> {
            found.bind(index, step.outputs);
            return true;
        });
    }

    private void descendList(int level, ExpandStep step, int allowance, double scale) {
        Neighbours list = weighed(level, step);
        Tuples entries = list.entries();
        boolean selective =
                step.excluded == null || (level + 1 < steps.length && steps[level + 1] instanceof ConnectStep);
        if (entries.size() > (selective ? CHECKED_FIRST : allowance)) {
            spend(allowance, entries.size(), scale);
            follow(level, entries.size(), list.cumulative, allowance, scale, index -> {
                bind(step, entries, index);
                return step.passesJoins();
            });
            return;
        }
        spend(entries.size() + 1, entries.size() + 1, scale);
        Tuples found = values[level];
        found.clear();
        double sum = 0;
        for (int index = 0; index < entries.size(); index++) {
            double weight = list.cumulative[index] - (index == 0 ? 0 : list.cumulative[index - 1]);
            bind(step, entries, index);
            if (weight > 0 && step.passesJoins() && closes(level + 1)) {
                sum += weight;
                cumulative[level][found.size()] = sum;
                found.add(step.outputs);
            }
        }
        follow(level, found.size(), cumulative[level], allowance, scale, index -> {
            found.bind(index, step.outputs);
            return true;
        });
    }

    private static void bind(ExpandStep step, Tuples entries, int index) {
        step.reached.set(entries.get(index, 0));
        step.relationship.set(entries.get(index, 1));
    }

    /** Whether the edges that the next steps close are there. */
    private boolean closes(int next) {
        for (int level = next; level < steps.length && steps[level] instanceof ConnectStep connect; level++) {
            state.work++;
            connect.open();
            if (!connect.advance()) {
                return false;
            }
        }
        return true;
    }

    @FunctionalInterface
    private interface Binder {
        /** Binds a value, and says whether it passes the filters. */
        boolean bind(int index);
    }

    /** @param sums the running sums of the values' weights, or null for equal ones */
    private void follow(int level, int size, double @Nullable [] sums, int allowance, double scale, Binder binder) {
        // Checked rows cost nothing more, and the estimate is better for having them all.
        if (size <= allowance || (level == steps.length - 1 && size <= CHECKED_FIRST)) {
            for (int index = 0; index < size; index++) {
                if (binder.bind(index)) {
                    descend(level + 1, Math.max(1, allowance / size), scale);
                }
            }
            return;
        }
        double stride = (sums == null ? size : sums[size - 1]) / allowance;
        double offset = Mix.unit(Mix.of(seed, draws++));
        for (int branch = 0; branch < allowance && stride > 0; branch++) {
            double point = (branch + offset) * stride;
            int index = sums == null ? Math.min((int) point, size - 1) : Mix.locate(sums, size, point);
            double weight = sums == null ? 1 : sums[index] - (index == 0 ? 0 : sums[index - 1]);
            if (weight > 0 && binder.bind(index)) {
                descend(level + 1, 1, scale * stride / weight);
            }
        }
    }

    private void spend(long work, long workInASweep, double scale) {
        state.work += work;
        sweepWork += scale * (double) workInASweep;
    }

    /** Adds rows to the estimate. True if the pick moves to them, which happens in proportion to their share. */
    private boolean reach(double rows) {
        total += rows;
        return picked != null && Mix.unit(pickBits()) * total < rows;
    }

    /** From the seed's negative indices, so that a pick shares no bits with a branch or with the draw of a leader. */
    private long pickBits() {
        picks++;
        return Mix.of(seed, -picks);
    }

    private void pick() {
        if (picked != null) {
            matcher.copyRow(picked, 0);
        }
    }

    /** Picks among the values of a last step that was counted without a walk. */
    private void pickLast(ExpandStep step) {
        Tuples entries = cache.of(step).entries();
        // Only a concurrent write can make all tries fail; the caller then finds the pick unchanged.
        for (long tries = 64L * entries.size(); tries > 0; tries--) {
            state.guard.check();
            bind(step, entries, (int) Mix.below(pickBits(), entries.size()));
            if (step.passesJoins()) {
                pick();
                return;
            }
        }
    }

    private Neighbours weighed(int level, ExpandStep step) {
        Neighbours list = cache.of(step);
        Tuples entries = list.entries();
        if (list.cumulative.length != entries.size()) {
            double[] sums = new double[entries.size()];
            double sum = 0;
            for (int index = 0; index < sums.length; index++) {
                bind(step, entries, index);
                sum += weightBelow(level);
                sums[index] = sum;
            }
            list.cumulative = sums;
        }
        return list;
    }

    /** The weight of the values that a step has just bound. */
    private double weightBelow(int level) {
        state.guard.check();
        double weight = 1;
        for (ExpandStep child : children.get(level)) {
            if (strategy == Strategy.WEIGH_ALL) {
                double[] sums = weighed(Arrays.asList(steps).indexOf(child), child).cumulative;
                weight *= sums.length == 0 ? 0 : sums[sums.length - 1];
            } else {
                NodeCursor node = child.origin.node();
                weight *= node != null && node.isDense()
                        ? (double) node.degree(child.selection)
                        : Math.max(1, Math.min(child.fanOut, ALLOWANCE));
            }
        }
        // Weights only steer, so capping them costs variance and no bias. It keeps running sums exact enough.
        return Math.min(weight, 1e12);
    }
}
