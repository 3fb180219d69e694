package approx.execute;

/**
 * Gives the values of another step in the order of their ids. The store's order changes with writes; this one does not,
 * so a cursor can resume inside a candidate.
 */
final class SortedStep extends Step {
    private final Step inner;
    private final Tuples values;
    private int index;

    SortedStep(Step inner, ExecutionState state) {
        super(inner.outputs);
        this.inner = inner;
        this.filters = inner.filters;
        this.values = new Tuples(state, outputs.length);
    }

    @Override
    void open() {
        values.clear();
        inner.open();
        while (inner.advance()) {
            values.add(outputs);
        }
        values.sort();
        index = 0;
    }

    @Override
    boolean advance() {
        if (index == values.size()) {
            return false;
        }
        values.bind(index++, outputs);
        return true;
    }

    /** Skips the values below those at {@code offset} in the row. True if those are next. */
    boolean skipTo(long[] row, int offset) {
        while (index < values.size() && values.compare(index, row, offset) < 0) {
            index++;
        }
        return index < values.size() && values.compare(index, row, offset) == 0;
    }
}
