package approx.enumerate;

import approx.candidate.Partition;
import approx.sampling.Mix;
import approx.sampling.Permutation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a delegated stream visits its leaders. A cursor stores a leader's position, which must not move when
 * other nodes come or go: its place in a permutation of all ids, or for a listed one a hash of its id.
 */
final class LeaderOrder {
    private final Partition partition;
    private final long idBound;
    private final long size;
    private final OptionalLong seed;
    private final long @Nullable [] listed;
    private final @Nullable Permutation permutation;

    /** @param seed empty for the store's order */
    LeaderOrder(Optional<long[]> ids, long idBound, Partition partition, OptionalLong seed) {
        this.partition = partition;
        this.idBound = idBound;
        this.seed = seed;
        this.listed = ids.map(all -> Arrays.stream(all)
                        .filter(id -> id < idBound && partition.contains(id))
                        .boxed()
                        .sorted(Comparator.comparingLong(id -> listedPosition(id, seed)))
                        .mapToLong(Long::longValue)
                        .toArray())
                .orElse(null);
        this.size = listed == null ? partition.blocks(idBound) : listed.length;
        this.permutation = listed == null && seed.isPresent() ? new Permutation(size, seed.getAsLong()) : null;
    }

    private static long listedPosition(long id, OptionalLong seed) {
        return seed.isPresent() ? Mix.of(seed.getAsLong(), id) >>> 2 : id;
    }

    long size() {
        return size;
    }

    /** The id at an index, or -1 for one that is too new for this stream. */
    long id(long index) {
        if (listed != null) {
            return listed[(int) index];
        }
        long id = partition.idIn(permutation == null ? index : permutation.at(index));
        return id < idBound ? id : -1;
    }

    long position(long index) {
        return listed == null ? index : listedPosition(listed[(int) index], seed);
    }

    /** The first index whose position is not below this one, or else the size. */
    long indexFrom(long position) {
        return listed == null
                ? Math.min(position, size)
                : Arrays.stream(listed)
                        .filter(id -> listedPosition(id, seed) < position)
                        .count();
    }
}
