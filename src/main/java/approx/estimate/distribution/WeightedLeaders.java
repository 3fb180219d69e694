package approx.estimate.distribution;

import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;

/** The ids of a sorted list, each in proportion to a guess at its rows that is 0 only if it has none. */
public final class WeightedLeaders implements LeaderDistribution, LeaderDistribution.Drawer {
    private final long[] ids;
    private final double[] sums;
    private double total;
    private double leastWeight = Double.POSITIVE_INFINITY;

    public WeightedLeaders(long[] ids, LongToDoubleFunction guess) {
        this.ids = ids;
        this.sums = new double[ids.length];
        for (int index = 0; index < ids.length; index++) {
            double weight = guess.applyAsDouble(ids[index]);
            leastWeight = weight > 0 ? Math.min(leastWeight, weight) : leastWeight;
            total += weight;
            sums[index] = total;
        }
    }

    @Override
    public Drawer open(Graph graph) {
        return this;
    }

    @Override
    public long draw(long bits) {
        return total == 0 ? BLANK : ids[Mix.locate(sums, sums.length, Mix.unit(bits) * total)];
    }

    @Override
    public double chance(long id) {
        int index = Arrays.binarySearch(ids, id);
        return index < 0 || total == 0 ? 0 : (sums[index] - (index == 0 ? 0 : sums[index - 1])) / total;
    }

    @Override
    public double leastChance(long degree) {
        return Math.min(1, leastWeight / total);
    }
}
