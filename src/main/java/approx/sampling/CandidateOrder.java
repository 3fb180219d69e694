package approx.sampling;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An order on the cells of several grids, laid end to end: shuffled by a seed, or as they lie. */
public final class CandidateOrder {
    private final List<long[]> grids;
    private final BigInteger[] ends;
    private final long[] narrowEnds;
    private final BigInteger size;
    private final boolean narrow;
    private final @Nullable Permutation permutation;
    private final @Nullable WidePermutation widePermutation;

    /** @param grids for each grid, the length of each of its axes; one without axes has one cell */
    public CandidateOrder(List<long[]> grids, OptionalLong seed) {
        this.grids = grids;
        ends = new BigInteger[grids.size()];
        BigInteger total = BigInteger.ZERO;
        for (int i = 0; i < ends.length; i++) {
            total = total.add(Arrays.stream(grids.get(i))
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

    /** Writes the coordinates of the cell at a position, and returns its grid. */
    public int locate(long position, long[] coordinates) {
        if (!narrow) {
            return locate(
                    widePermutation == null ? BigInteger.valueOf(position) : widePermutation.at(position), coordinates);
        }
        long cell = permutation == null ? position : permutation.at(position);
        int grid = 0;
        while (cell >= narrowEnds[grid]) {
            grid++;
        }
        cell -= grid == 0 ? 0 : narrowEnds[grid - 1];
        long[] axes = grids.get(grid);
        for (int axis = axes.length - 1; axis > 0; axis--) {
            coordinates[axis] = cell % axes[axis];
            cell /= axes[axis];
        }
        if (axes.length > 0) {
            coordinates[0] = cell;
        }
        return grid;
    }

    private int locate(BigInteger cell, long[] coordinates) {
        int grid = 0;
        while (cell.compareTo(ends[grid]) >= 0) {
            grid++;
        }
        BigInteger rest = grid == 0 ? cell : cell.subtract(ends[grid - 1]);
        long[] axes = grids.get(grid);
        for (int axis = axes.length - 1; axis >= 0; axis--) {
            BigInteger[] split = rest.divideAndRemainder(BigInteger.valueOf(axes[axis]));
            coordinates[axis] = split[1].longValue();
            rest = split[0];
        }
        return grid;
    }
}
