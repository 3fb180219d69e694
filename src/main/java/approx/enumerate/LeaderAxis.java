package approx.enumerate;

import approx.candidate.Leader;
import approx.candidate.LeaderChoice;
import approx.candidate.Partition;
import approx.execute.Matcher;
import approx.logic.Var;
import approx.sampling.Mix;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/**
 * The values of one leader, as cells that a stream visits in any order.
 *
 * <p>An id's cell must not move when other ids come or go, or a later page would repeat and skip rows. Unlisted ids are
 * their own cells. Listed ones are spread over a fixed number of cells by a hash, or by size for the store's order.
 */
public final class LeaderAxis {
    private final Leader leader;
    private final Partition partition;
    private final long cells;
    private final long[] ids;
    private final int[] starts;
    private int largestCell = 1;

    LeaderAxis(Leader whole, Partition partition, OptionalLong pinnedCells, OptionalLong seed) {
        this.leader = partition.narrow(whole);
        this.partition = partition;
        long[] listed = leader.ids();
        cells = listed == null ? partition.blocks(leader.idBound()) : pinnedCells.orElse(2L * listed.length);
        ids = new long[listed == null || cells == 0 ? 0 : listed.length];
        starts = new int[listed == null ? 0 : (int) cells + 1];
        if (listed != null && cells > 0) {
            for (long id : listed) {
                starts[cellOf(id, seed) + 1]++;
            }
            largestCell = Math.max(1, Arrays.stream(starts).max().orElse(1));
            for (int cell = 0; cell < cells; cell++) {
                starts[cell + 1] += starts[cell];
            }
            int[] next = starts.clone();
            for (long id : listed) {
                ids[next[cellOf(id, seed)]++] = id;
            }
        }
    }

    private int cellOf(long id, OptionalLong seed) {
        return (int)
                (seed.isPresent()
                        ? Mix.below(Mix.of(seed.getAsLong(), id), cells)
                        : Math.min(cells - 1, id / (leader.idBound() / cells + 1)));
    }

    public Leader leader() {
        return leader;
    }

    long cells() {
        return cells;
    }

    StreamCursor.PinnedAxis pin(List<Var> component) {
        boolean listed = leader.ids() != null;
        return new StreamCursor.PinnedAxis(
                component.indexOf(leader.variable()),
                leader.idBound(),
                listed ? StreamCursor.Candidates.LIST : StreamCursor.Candidates.ALL_IDS,
                listed ? cells : 0);
    }

    int largestCell() {
        return largestCell;
    }

    /** The cells to visit for each that holds a node with the leader's label. */
    double dilution(double usedIds) {
        if (leader.ids() != null) {
            return Math.max(1, (double) cells / Math.max(1, ids.length));
        }
        // A label too large to list counts as no rarer than one that is listed, so the bound does not grow with n.
        return 1 / Math.max(leader.density(), usedIds / LeaderChoice.RARITY);
    }

    /** Hands a cell's ids to the matcher. False if it has none. */
    boolean lead(Matcher matcher, int index, long cell) {
        if (leader.ids() == null) {
            long id = partition.idIn(cell);
            matcher.lead(index, id);
            return id < leader.idBound();
        }
        matcher.lead(index, ids, starts[(int) cell], starts[(int) cell + 1]);
        return starts[(int) cell] < starts[(int) cell + 1];
    }
}
