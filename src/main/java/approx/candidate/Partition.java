package approx.candidate;

import approx.sampling.Mix;
import java.util.Arrays;

/**
 * One of several disjoint sets of ids. Each block of {@code count} ids gives one to each set, turned by a hash of the
 * block, so that a label on every fifth id does not fall into one of five partitions. It depends on no seed.
 */
public record Partition(long index, long count) {
    public static final Partition WHOLE = new Partition(0, 1);

    /** The id that this partition has in a block. */
    public long idIn(long block) {
        return count == 1 ? block : block * count + (index + Mix.below(Mix.of(0, block), count)) % count;
    }

    public boolean contains(long id) {
        return idIn(id / count) == id;
    }

    /** The number of blocks below a bound. The last one's id may lie beyond it. */
    public long blocks(long idBound) {
        return idBound / count + (idBound % count == 0 ? 0 : 1);
    }

    /** The leader with only this partition's ids in its list, if it has one. */
    public Leader narrow(Leader leader) {
        long[] ids = leader.ids();
        if (ids == null || count == 1) {
            return leader;
        }
        long[] own = Arrays.stream(ids).filter(this::contains).toArray();
        return new Leader(leader.variable(), leader.idBound(), own, leader.density());
    }
}
