package approx.sampling;

/** Stateless pseudo-random numbers, so that a draw depends on its seed and index alone, whichever thread makes it. */
public final class Mix {
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private Mix() {}

    /** The {@code index}th output of SplitMix64 (Steele, Lea and Flood, 2014). Cursors depend on it. */
    public static long of(long seed, long index) {
        long bits = seed + (index + 1) * GOLDEN_GAMMA;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** Turns random bits into a number in [0, bound), with a bias below bound / 2^63. */
    public static long below(long bits, long bound) {
        return (bits >>> 1) % bound;
    }

    /** The first of {@code size} running sums of weights that is above a point, or else the last. */
    public static int locate(double[] sums, int size, double point) {
        int low = 0;
        int high = size - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sums[middle] > point) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Turns random bits into a number in [0, 1). */
    public static double unit(long bits) {
        return (bits >>> 11) * 0x1.0p-53;
    }
}
