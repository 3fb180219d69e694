package approx.execute;

import java.util.Arrays;

/** A growing list of tuples of ids, flat in one array and charged to the call. */
final class Tuples {
    /** A list that once held a hub gives its memory back. */
    private static final int KEPT_IDS = 1024;

    private final ExecutionState state;
    private final int width;
    private long[] ids = {};
    private int size;

    Tuples(ExecutionState state, int width) {
        this.state = state;
        this.width = width;
    }

    int size() {
        return size;
    }

    long get(int tuple, int column) {
        return ids[tuple * width + column];
    }

    void clear() {
        size = 0;
        if (ids.length > KEPT_IDS) {
            free();
        }
    }

    /** Clears the list and gives all its memory back. */
    void free() {
        state.release((long) Long.BYTES * ids.length);
        ids = new long[0];
        size = 0;
    }

    /** Appends the registers' values. */
    void add(Register[] registers) {
        int offset = reserve();
        for (int column = 0; column < width; column++) {
            ids[offset + column] = registers[column].id;
        }
    }

    void add(long first, long second) {
        int offset = reserve();
        ids[offset] = first;
        ids[offset + 1] = second;
    }

    private int reserve() {
        int offset = size * width;
        if (offset + width > ids.length) {
            int length = Math.max(8 * width, Math.multiplyExact(2, ids.length));
            // While they are copied, both arrays are on the heap.
            int oldLength = ids.length;
            state.charge((long) Long.BYTES * length);
            ids = Arrays.copyOf(ids, length);
            state.release((long) Long.BYTES * oldLength);
        }
        size++;
        return offset;
    }

    void removeLast() {
        size--;
    }

    /** Writes a tuple into the registers. */
    void bind(int tuple, Register[] registers) {
        for (int column = 0; column < width; column++) {
            registers[column].set(ids[tuple * width + column]);
        }
    }

    int compare(int tuple, long[] other, int offset) {
        return Arrays.compare(ids, tuple * width, (tuple + 1) * width, other, offset, offset + width);
    }

    int compare(int first, int second) {
        return compare(first, ids, second * width);
    }

    /** Sorts in place. A heap sort needs no more memory and has no bad input. */
    void sort() {
        for (int root = size / 2 - 1; root >= 0; root--) {
            sink(root, size);
        }
        for (int end = size - 1; end > 0; end--) {
            swap(0, end);
            sink(0, end);
        }
    }

    private void sink(int root, int end) {
        state.guard.check();
        int parent = root;
        for (int child = 2 * parent + 1; child < end; child = 2 * parent + 1) {
            child += child + 1 < end && compare(child + 1, child) > 0 ? 1 : 0;
            if (compare(parent, child) >= 0) {
                return;
            }
            swap(parent, child);
            parent = child;
        }
    }

    private void swap(int first, int second) {
        for (int column = 0; column < width; column++) {
            long id = ids[first * width + column];
            ids[first * width + column] = ids[second * width + column];
            ids[second * width + column] = id;
        }
    }

    /** In a sorted list, the first tuple whose first id is at least this. */
    int lowerBound(long id) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ids[middle * width] < id) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
