package approx.execute;

/** A compiled move: an iterator that writes its values into registers. */
abstract class Step {
    final Register[] outputs;
    Condition[] filters = Condition.NONE;

    Step(Register... outputs) {
        this.outputs = outputs;
    }

    /** Starts over for the current values of the earlier registers. */
    abstract void open();

    /** Binds the next values, without looking at the filters. */
    abstract boolean advance();

    /** The number of values that pass the filters if that is known without walking them, else -1. */
    long countQuickly() {
        return -1;
    }

    final boolean passes() {
        for (int i = 0; i < filters.length; i++) {
            if (!filters[i].holds()) {
                return false;
            }
        }
        return true;
    }
}
