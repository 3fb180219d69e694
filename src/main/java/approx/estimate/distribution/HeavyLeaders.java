package approx.estimate.distribution;

import approx.oracle.Graph;
import approx.sampling.Mix;
import approx.screening.HeavyNodes;
import java.util.Arrays;
import java.util.List;

/** The nodes that a screening found: a class by its share, and then any of its members alike. */
public final class HeavyLeaders implements LeaderDistribution, LeaderDistribution.Drawer {
    private final HeavyNodes heavy;
    private final List<long[]> members;
    private final double[] shares;
    private final double[] sums;

    /**
     * @param members for each of the screening's classes, those nodes that can lead
     * @param shares of the classes; they add up to 1, and an empty class has none
     */
    public HeavyLeaders(HeavyNodes heavy, List<long[]> members, double[] shares) {
        this.heavy = heavy;
        this.members = members;
        this.shares = shares;
        this.sums = shares.clone();
        Arrays.parallelPrefix(sums, Double::sum);
    }

    @Override
    public Drawer open(Graph graph) {
        return this;
    }

    @Override
    public long draw(long bits) {
        long[] drawn = members.get(Mix.locate(sums, sums.length, Mix.unit(bits)));
        return drawn.length == 0 ? BLANK : drawn[(int) Mix.below(Mix.of(bits, 0), drawn.length)];
    }

    @Override
    public double chance(long id) {
        int index = heavy.classOf(id);
        return index < 0 || shares[index] == 0 ? 0 : shares[index] / members.get(index).length;
    }

    @Override
    public double leastChance(long degree) {
        return 0;
    }
}
