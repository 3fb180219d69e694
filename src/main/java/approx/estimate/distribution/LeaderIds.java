package approx.estimate.distribution;

import approx.candidate.Leader;
import approx.candidate.Partition;
import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.Arrays;

/** The ids that one leader takes within a partition: in order for a sweep, or each as likely as any other. */
public record LeaderIds(Leader leader, Partition partition) implements LeaderDistribution, LeaderDistribution.Drawer {
    /** With only the partition's ids in the leader's list. */
    public static LeaderIds of(Leader whole, Partition partition) {
        return new LeaderIds(partition.narrow(whole), partition);
    }

    public long size() {
        return leader.ids() == null ? partition.blocks(leader.idBound()) : leader.size();
    }

    public long id(long index) {
        return leader.ids() == null ? partition.idIn(index) : leader.id(index);
    }

    public boolean contains(long id) {
        long[] listed = leader.ids();
        return listed == null ? partition.contains(id) : Arrays.binarySearch(listed, id) >= 0;
    }

    /** Whether it has every id of its kind. */
    public boolean isWhole() {
        return leader.ids() == null && partition.count() == 1;
    }

    @Override
    public Drawer open(Graph graph) {
        return this;
    }

    @Override
    public long draw(long bits) {
        return id(Mix.below(bits, size()));
    }

    @Override
    public double chance(long id) {
        return contains(id) ? 1.0 / (double) size() : 0;
    }

    @Override
    public double leastChance(long degree) {
        return 1.0 / (double) size();
    }
}
