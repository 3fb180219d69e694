package approx.execute;

import approx.sampling.Mix;
import java.util.Arrays;

/** The tuples that some registers have held since the set was last cleared. */
final class TupleSet {
    /** Up to this size a linear search beats hashing, and clearing costs nothing. */
    private static final int SMALL = 12;

    private final ExecutionState state;
    private final Register[] registers;
    private final Tuples tuples;
    private int[] table = {};

    TupleSet(ExecutionState state, Register... registers) {
        this.state = state;
        this.registers = registers;
        this.tuples = new Tuples(state, registers.length);
    }

    void clear() {
        tuples.clear();
        if (table.length > 0) {
            resize(0);
        }
    }

    /** Adds the current values. False if they were there. */
    boolean add() {
        int added = tuples.size();
        tuples.add(registers);
        if (added >= SMALL && 2L * added >= table.length) {
            resize(Math.multiplyExact(4, Integer.highestOneBit(added)));
            for (int tuple = 0; tuple < added; tuple++) {
                state.guard.check();
                insert(tuple);
            }
        }
        boolean fresh = added < SMALL ? isNew(added) : insert(added);
        if (!fresh) {
            tuples.removeLast();
        }
        return fresh;
    }

    private boolean isNew(int added) {
        for (int tuple = 0; tuple < added; tuple++) {
            if (tuples.compare(tuple, added) == 0) {
                return false;
            }
        }
        return true;
    }

    private void resize(int length) {
        state.charge((long) Integer.BYTES * length);
        state.release((long) Integer.BYTES * table.length);
        table = new int[length];
        Arrays.fill(table, -1);
    }

    private boolean insert(int tuple) {
        long hash = 0;
        for (int column = 0; column < registers.length; column++) {
            hash = Mix.of(hash, tuples.get(tuple, column));
        }
        int mask = table.length - 1;
        int slot = (int) hash & mask;
        for (; table[slot] >= 0; slot = (slot + 1) & mask) {
            if (tuples.compare(table[slot], tuple) == 0) {
                return false;
            }
        }
        table[slot] = tuple;
        return true;
    }
}
