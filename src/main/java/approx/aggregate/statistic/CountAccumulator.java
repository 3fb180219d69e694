package approx.aggregate.statistic;

import java.util.Arrays;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** {@code count}, and the rows of each group. It keeps arrays and no objects, as a top-k meets many small groups. */
public final class CountAccumulator implements Accumulator {
    private static final int BYTES_PER_GROUP = 4 * Double.BYTES + Integer.BYTES;

    /** So many draws may well have met no group again, although that was to be expected of them. */
    private static final double REPEATS_MISSED = 4;

    private final Memory memory;

    // Place 0 has all groups together, and place g + 1 the group g.
    private double[] sums = new double[1];
    private double[] squares = new double[1];
    private double[] inLastDraw = new double[1];
    private long[] lastDraws = new long[1];
    private int[] hits = new int[1];

    private double largestDraw;

    public CountAccumulator(Memory memory) {
        this.memory = memory;
    }

    @Override
    public void add(int group, long draw, double weight, AnyValue value) {
        if (group + 1 >= sums.length) {
            grow(group + 2 + Math.max(16, group / 2));
        }
        addAt(0, draw, weight);
        addAt(group + 1, draw, weight);
        largestDraw = Math.max(largestDraw, inLastDraw[0]);
    }

    private void grow(int places) {
        memory.charge((long) BYTES_PER_GROUP * (places - sums.length));
        sums = Arrays.copyOf(sums, places);
        squares = Arrays.copyOf(squares, places);
        inLastDraw = Arrays.copyOf(inLastDraw, places);
        lastDraws = Arrays.copyOf(lastDraws, places);
        hits = Arrays.copyOf(hits, places);
    }

    private void addAt(int place, long draw, double weight) {
        if (hits[place] == 0 || lastDraws[place] != draw) {
            hits[place] = Math.max(hits[place], hits[place] + 1);
            lastDraws[place] = draw;
            inLastDraw[place] = 0;
        }
        sums[place] += weight;
        squares[place] += weight * (2 * inLastDraw[place] + weight);
        inLastDraw[place] += weight;
    }

    @Override
    public Estimate estimate(int group, Uncertainty uncertainty, Easing easing) {
        double leastScale = easing.share() < easing.minShare()
                ? easing.leastScale(total(uncertainty).lower())
                : 0;
        return group + 1 < sums.length
                ? estimate(sums[group + 1], squares[group + 1], uncertainty, leastScale)
                : estimate(0, 0, uncertainty, leastScale);
    }

    /** The count of all groups together. */
    public Estimate total(Uncertainty uncertainty) {
        return estimate(sums[0], squares[0], uncertainty, 0);
    }

    private static Estimate estimate(double sum, double squares, Uncertainty uncertainty, double leastScale) {
        double count = uncertainty.total(sum);
        if (count >= 0x1.0p63) {
            throw new NotEstimableException("a count would not fit an integer");
        }
        double errors = uncertainty.squaredErrors(sum, squares);
        // No draw is below 0, so none lies further below the mean than the mean is large.
        double below = uncertainty.radius(errors, uncertainty.strict() ? uncertainty.largestDraw() : count, 0);
        double above = uncertainty.radius(errors, uncertainty.largestDraw(), 1);
        long met = sum > 0 ? 1 : 0;
        return Estimate.relative(
                Values.longValue(Math.max(met, Math.round(count))),
                Math.max((double) met, Math.ceil(count - below)),
                Math.floor(count + above),
                leastScale,
                1);
    }

    /** The share of all rows that the draws give a group. */
    public double share(int group) {
        return group + 1 < sums.length && sums[0] > 0 ? sums[group + 1] / sums[0] : 0;
    }

    /** The draws that had a row. */
    public long hits() {
        return hits[0];
    }

    /** The share of all rows that the draws give the groups which only one of them met. */
    public double singleShare() {
        double sum = 0;
        for (int place = 1; place < sums.length; place++) {
            sum += hits[place] == 1 ? sums[place] : 0;
        }
        return sum > 0 ? sum / sums[0] : 0;
    }

    /** A low guess at the number of all groups: those met, over the share of the rows that they cover (Good, 1953). */
    public double fewestGroups(int met, long draws) {
        double covered = Math.min(1, 1 - singleShare() + REPEATS_MISSED / (double) Math.max(1, hits[0]));
        return Math.min(met / covered, sums[0] / (double) Math.max(1, draws));
    }

    /**
     * The most rows in all the groups that no draw met. A further draw is as likely to bring such rows as any earlier
     * one was to be alone in meeting its groups (Good, 1953).
     */
    public double missedRows(Uncertainty uncertainty) {
        double sum = singleShare() * sums[0];
        // The estimate and the missed rows both vary, and one draw may have been alone in many groups.
        return uncertainty.total(sum) + uncertainty.radius(2 * sum * largestDraw, uncertainty.largestDraw(), 1);
    }
}
