package approx.engine;

import approx.oracle.Guard;
import approx.plan.Matcher;
import approx.sampling.CandidateOrder;
import approx.sampling.Enumerator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The rows of some grids, candidate by candidate and lazily: a hub may have millions. */
final class Rows implements Enumerator.Candidates<Rows.Found> {
    /** A candidate with more rows than this is walked a second time, and not kept. */
    private static final int MOST_KEPT = 64;

    private final List<Grid> grids;
    private final Guard guard;
    private final CandidateOrder order;
    private final long[] coordinates;
    private @Nullable Threshold threshold;
    private @Nullable Enumerator<Found> lookAhead;
    private Iterator<RawRow> kept = Collections.emptyIterator();
    private @Nullable Grid reading;
    private long readingAt;
    private long position;

    /** @param rows null if there are too many to keep */
    record Found(long position, @Nullable List<RawRow> rows) {}

    Rows(List<Grid> grids, OptionalLong seed, Guard guard) {
        this.grids = grids;
        this.guard = guard;
        this.order = new CandidateOrder(grids.stream().map(Grid::lengths).toList(), seed);
        this.coordinates =
                new long[grids.stream().mapToInt(grid -> grid.axes.size()).max().orElse(0)];
    }

    CandidateOrder order() {
        return order;
    }

    /** Starts behind a row of an earlier page, or at the end if the position is past the last. */
    void resume(long rowPosition, long[] row) {
        position = Math.min(rowPosition, order.positions());
        if (position < order.positions()) {
            Grid grid = grids.get(order.locate(position, coordinates));
            if (grid.variables.size() != row.length) {
                throw Cursor.ofAnotherQuery();
            }
            if (grid.lead(grid.reader(), coordinates)) {
                grid.reader().openAfter(row);
                reading = grid;
                readingAt = position;
            }
            position++;
        }
    }

    /** Bounds the work between two rows, at the price of giving up where answers are rare. */
    void boundDelay(Threshold limit, double failure) {
        threshold = limit;
        lookAhead = new Enumerator<>(this, position, order.positions(), limit.patience(), failure);
    }

    /** The next row, or null at the end. */
    @Nullable
    RawRow next() {
        do {
            RawRow row = nextOfCandidate();
            if (row != null) {
                return row;
            }
        } while (nextCandidate());
        return null;
    }

    /** After the end: whether candidates were left that could have had rows. */
    boolean gaveUp() {
        return lookAhead != null
                && lookAhead.end() == Enumerator.End.GAVE_UP
                && !grids.stream().allMatch(Rows::isShut);
    }

    private static boolean isShut(Grid grid) {
        return grid.branch.gate() != null && grid.branch.gate().isShut();
    }

    private @Nullable RawRow nextOfCandidate() {
        if (reading != null && reading.reader().next()) {
            return current(reading, reading.reader(), readingAt);
        }
        reading = null;
        while (kept.hasNext()) {
            RawRow row = kept.next();
            RowGate gate = row.grid().branch.gate();
            // A violator may have been met since the row was kept.
            if (row.certain()
                    || gate == null
                    || gate.settled().isEmpty()
                    || gate.admits(row.grid().inBranchOrder(row.ids()))) {
                return row;
            }
        }
        return null;
    }

    private boolean nextCandidate() {
        if (lookAhead == null) {
            boolean more = position < order.positions();
            if (more) {
                read(position++);
            }
            return more;
        }
        Found found = lookAhead.next();
        if (found != null && found.rows() != null) {
            kept = found.rows().iterator();
        } else if (found != null) {
            read(found.position());
        }
        return found != null;
    }

    private void read(long at) {
        guard.check();
        Grid grid = grids.get(order.locate(at, coordinates));
        if (grid.lead(grid.reader(), coordinates)) {
            grid.reader().open();
            reading = grid;
            readingAt = at;
        }
    }

    @Override
    public @Nullable Found probe(long at) {
        guard.check();
        Grid grid = grids.get(order.locate(at, coordinates));
        Matcher prober = grid.prober();
        if (!grid.lead(prober, coordinates)) {
            return null;
        }
        prober.open();
        if (!prober.next()) {
            return null;
        }
        List<RawRow> rows = new ArrayList<>();
        do {
            rows.add(current(grid, prober, at));
        } while (rows.size() <= MOST_KEPT && prober.next());
        return new Found(at, rows.size() <= MOST_KEPT ? rows : null);
    }

    private static RawRow current(Grid grid, Matcher matcher, long at) {
        long[] ids = new long[grid.variables.size()];
        matcher.copyRow(ids, 0);
        return new RawRow(grid, at, ids, grid.wasCertain());
    }

    @Override
    public double threshold(boolean aboutToGiveUp) {
        return threshold == null ? 0 : threshold.productiveShare(aboutToGiveUp);
    }
}
