package approx.execute;

/** A compiled plan: nested loops over its steps, which can stop after any row and go on later. */
final class Pipeline {
    private static final int DONE = -1;

    final Step[] steps;

    /** The reading of the work meter at which to stop early. */
    long workLimit = Long.MAX_VALUE;

    private final Condition[] preconditions;
    private final ExecutionState state;
    private int level = DONE;

    Pipeline(Condition[] preconditions, Step[] steps, ExecutionState state) {
        this.preconditions = preconditions;
        this.steps = steps;
        this.state = state;
    }

    boolean preconditionsHold() {
        return Condition.all(preconditions);
    }

    void open() {
        level = preconditionsHold() ? 0 : DONE;
        if (level == 0 && steps.length > 0) {
            steps[0].open();
        }
    }

    boolean next() {
        if (steps.length == 0) {
            boolean first = level == 0;
            level = DONE;
            return first;
        }
        return nextAt(steps.length - 1);
    }

    /** Moves on until the steps up to {@code last} all have values that pass their filters. */
    private boolean nextAt(int last) {
        int at = level;
        while (at >= 0) {
            Step step = steps[at];
            if (++state.work > workLimit) {
                break;
            }
            if (!step.advance()) {
                at--;
            } else if (step.passes()) {
                if (at == last) {
                    level = at;
                    return true;
                }
                steps[++at].open();
            }
        }
        level = DONE;
        return false;
    }

    /** The number of rows, or any number from {@code cap} on. The last step builds no rows, and may not even walk. */
    long count(long cap) {
        open();
        if (steps.length == 0) {
            return next() ? 1 : 0;
        }
        if (steps.length == 1) {
            return level == DONE ? 0 : countLast(cap);
        }
        long count = 0;
        while (count < cap && nextAt(steps.length - 2)) {
            count += countLast(cap - count);
        }
        return count;
    }

    private long countLast(long cap) {
        Step last = steps[steps.length - 1];
        long count = cap > 1 ? last.countQuickly() : -1;
        if (count >= 0) {
            return count;
        }
        count = 0;
        if (steps.length > 1) {
            last.open();
        }
        while (count < cap && ++state.work <= workLimit && last.advance()) {
            count += last.passes() ? 1 : 0;
        }
        return count;
    }

    /** Opens a pipeline of {@link SortedStep}s behind a row, which need not exist any more. */
    void openAfter(long[] row) {
        open();
        int offset = 0;
        while (level != DONE && level < steps.length) {
            SortedStep step = (SortedStep) steps[level];
            if (!step.skipTo(row, offset) || !step.advance() || level == steps.length - 1 || !step.passes()) {
                return;
            }
            offset += step.outputs.length;
            steps[++level].open();
        }
        level = DONE;
    }
}
