package approx.sampling;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An order on the cells of several spaces, laid end to end: shuffled by a seed, or as they lie. */
public final class CandidateOrder {
    private final List<long[]> spaces;
    private final BigInteger[] ends;
    private final long[] narrowEnds;
    private final BigInteger size;
    private final boolean narrow;
    private final @Nullable Permutation permutation;
    private final @Nullable WidePermutation widePermutation;

    /** @param spaces for each space, the length of each of its axes; one without axes has one cell */
    public CandidateOrder(List<long[]> spaces, OptionalLong seed) {
        this.spaces = spaces;
        ends = new BigInteger[spaces.size()];
        BigInteger total = BigInteger.ZERO;
        for (int i = 0; i < ends.length; i++) {
            total = total.add(Arrays.stream(spaces.get(i))
                    .mapToObj(BigInteger::valueOf)
                    .reduce(BigInteger.ONE, BigInteger::multiply));
            ends[i] = total;
        }
        size = total;
        narrow = size.bitLength() < Long.SIZE - 1;
        narrowEnds = Arrays.stream(ends).mapToLong(BigInteger::longValue).toArray();
        permutation = narrow && seed.isPresent() ? new Permutation(size.longValue(), seed.getAsLong()) : null;
        widePermutation = !narrow && seed.isPresent() ? new WidePermutation(size, seed.getAsLong()) : null;
    }

    /** The number of cells, rounded. */
    public double size() {
        return size.doubleValue();
    }

    /** The number of positions: that of the cells, or more than can ever be visited. */
    public long positions() {
        return narrow ? size.longValue() : Long.MAX_VALUE;
    }

    /** Writes the coordinates of the cell at a position, and returns its space. */
    public int locate(long position, long[] coordinates) {
        if (!narrow) {
            return locate(
                    widePermutation == null ? BigInteger.valueOf(position) : widePermutation.at(position), coordinates);
        }
        long cell = permutation == null ? position : permutation.at(position);
        int space = 0;
        while (cell >= narrowEnds[space]) {
            space++;
        }
        cell -= space == 0 ? 0 : narrowEnds[space - 1];
        long[] axes = spaces.get(space);
        for (int axis = axes.length - 1; axis > 0; axis--) {
            coordinates[axis] = cell % axes[axis];
            cell /= axes[axis];
        }
        if (axes.length > 0) {
            coordinates[0] = cell;
        }
        return space;
    }

    private int locate(BigInteger cell, long[] coordinates) {
        int space = 0;
        while (cell.compareTo(ends[space]) >= 0) {
            space++;
        }
        BigInteger rest = space == 0 ? cell : cell.subtract(ends[space - 1]);
        long[] axes = spaces.get(space);
        for (int axis = axes.length - 1; axis >= 0; axis--) {
            BigInteger[] split = rest.divideAndRemainder(BigInteger.valueOf(axes[axis]));
            coordinates[axis] = split[1].longValue();
            rest = split[0];
        }
        return space;
    }
}
