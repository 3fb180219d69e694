package approx.intersect;

import approx.oracle.Direction;
import approx.oracle.Selection;

/**
 * The relationships of one node, sorted by the other end. An entry packs that end, the type and the direction.
 *
 * @param from where they start in the array, which other lists may share
 */
@SuppressWarnings("ArrayRecordComponent")
record NeighbourList(long[] entries, int from, int to) {
    private static final int KIND_BITS = 26;
    private static final int LEAVES = 1;
    private static final int ARRIVES = 2;

    /** The ids below this fit into an entry. */
    static final long MOST_NODES = 1L << (Long.SIZE - 1 - KIND_BITS);

    /** A self-loop both leaves and arrives. */
    static long entry(long node, long source, int type, long target) {
        return (node == source ? target : source) << KIND_BITS
                | (long) type << 2
                | (node == source ? LEAVES : 0)
                | (node == target ? ARRIVES : 0);
    }

    static long other(long entry) {
        return entry >>> KIND_BITS;
    }

    static boolean isSelected(long entry, Selection selection) {
        Direction direction = selection.direction();
        return (direction == Direction.BOTH || (entry & (direction == Direction.OUTGOING ? LEAVES : ARRIVES)) != 0)
                && selection.hasType((int) (entry & ((1 << KIND_BITS) - 1)) >> 2);
    }

    int size() {
        return to - from;
    }

    /** The first entry from a position on whose other end is at least this. It gallops, as that is mostly near. */
    int seek(int position, long other) {
        long wanted = other << KIND_BITS;
        int low = position;
        int high = position;
        for (int stride = 1; high < to && entries[high] < wanted; stride *= 2) {
            low = high + 1;
            high = Math.min(to, high + stride);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (entries[middle] < wanted) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    int count(long other, Selection selection) {
        return count(seek(from, other), other, selection);
    }

    /** The selected relationships to a neighbour, whose entries start at the position if it has any. */
    int count(int position, long other, Selection selection) {
        int count = 0;
        for (int index = position; index < to && other(entries[index]) == other; index++) {
            count += isSelected(entries[index], selection) ? 1 : 0;
        }
        return count;
    }
}
