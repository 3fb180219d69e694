package approx.sampling;

/**
 * A keyed pseudo-random permutation of [0, size) in constant memory.
 *
 * <p>A Feistel network permutes the smallest power of two that holds the range, and a value outside the range is
 * permuted again until it falls inside (cycle walking: Black and Rogaway, 2002), less than twice on average. Cursors
 * store positions in it, so its values are part of their format.
 */
public final class Permutation {
    /** Halves of one or two bits mix poorly, so tiny ranges walk a larger cycle. */
    private static final int FEWEST_BITS = 6;

    private static final int ROUND_PAIRS = 4;

    private final long size;
    private final int lowBits;
    private final long lowMask;
    private final long highMask;
    private final long[] keys = new long[2 * ROUND_PAIRS];

    public Permutation(long size, long seed) {
        this.size = size;
        int bits = Math.max(FEWEST_BITS, Long.SIZE - Long.numberOfLeadingZeros(Math.max(size, 1) - 1));
        lowBits = bits / 2;
        lowMask = (1L << lowBits) - 1;
        highMask = (1L << (bits - lowBits)) - 1;
        for (int round = 0; round < keys.length; round++) {
            keys[round] = Mix.of(seed, round);
        }
    }

    public long at(long index) {
        if (index < 0 || index >= size) {
            throw new IndexOutOfBoundsException(index);
        }
        long value = index;
        do {
            long high = value >>> lowBits;
            long low = value & lowMask;
            for (int round = 0; round < keys.length; round += 2) {
                high ^= Mix.of(keys[round], low) & highMask;
                low ^= Mix.of(keys[round + 1], high) & lowMask;
            }
            value = (high << lowBits) | low;
        } while (value >= size);
        return value;
    }
}
