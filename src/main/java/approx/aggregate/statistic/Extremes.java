package approx.aggregate.statistic;

import java.util.Arrays;

/** The largest of some values, which show how far those may reach that no draw met. */
final class Extremes {
    /*
     * Where the chance to exceed x falls like x^(-1/g), the values beyond the largest of a sample are on average
     * 1 / (1 - g) times as far out as it. Hill's estimator (1975) gives g from the k largest, with a standard error of
     * g / sqrt(k); this adds two. From g = 1/2 on there is no variance, and a single value of a finite population can
     * hold any share of the sum. No sample bounds that.
     */

    static final int BYTES = 640;

    private static final int TAIL = 64;
    private static final double CAUTION = 1 + 2 / Math.sqrt(TAIL);
    private static final double HEAVY = 0.5;

    /** Ascending. */
    private double[] largest = new double[1];

    private int size;

    void add(double value) {
        if (size <= TAIL) {
            if (size == largest.length) {
                largest = Arrays.copyOf(largest, Math.min(TAIL + 1, 4 * size));
            }
            int place = size++;
            for (; place > 0 && largest[place - 1] > value; place--) {
                largest[place] = largest[place - 1];
            }
            largest[place] = value;
        } else if (value > largest[0]) {
            int place = 0;
            for (; place < TAIL && largest[place + 1] < value; place++) {
                largest[place] = largest[place + 1];
            }
            largest[place] = value;
        }
    }

    double max() {
        return size == 0 ? Double.NEGATIVE_INFINITY : largest[size - 1];
    }

    /** How many times further from the mean than the largest value the missed ones are; infinite if there is no telling. */
    double stretch(double mean) {
        if (size <= TAIL) {
            return Double.POSITIVE_INFINITY;
        }
        if (largest[0] == max()) {
            return 1;
        }
        double logs = 0;
        for (int place = 1; place <= TAIL; place++) {
            logs += Math.log((largest[place] - mean) / (largest[0] - mean));
        }
        double index = CAUTION * logs / TAIL;
        return largest[0] > mean && index < HEAVY ? 1 / (1 - index) : Double.POSITIVE_INFINITY;
    }

    /** Whether the tail looks heavy for another reason than that few values lie above the mean. */
    boolean isHeavy(double mean) {
        return size > TAIL && largest[0] > mean && Double.isInfinite(stretch(mean));
    }
}
