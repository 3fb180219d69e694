package approx.enumerate;

import approx.call.RowFilter;
import approx.execute.Matcher;
import approx.oracle.Guard;
import approx.oracle.Progress;
import approx.sampling.CandidateOrder;
import approx.sampling.Enumerator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The rows of some spaces, candidate by candidate and lazily: a hub may have millions. */
final class RowStream implements Enumerator.Candidates<RowStream.Found> {
    /** A candidate with more rows than this is walked a second time, and not kept. */
    private static final int MOST_KEPT = 64;

    private final List<CandidateSpace> spaces;
    private final Guard guard;
    private final CandidateOrder order;
    private final long[] coordinates;
    private @Nullable GiveUpThreshold threshold;
    private @Nullable Enumerator<Found> lookAhead;
    private Iterator<RawRow> kept = Collections.emptyIterator();
    private @Nullable CandidateSpace reading;
    private long readingAt;
    private long position;
    private long visited;
    private long end;

    /** @param rows null if there are too many to keep */
    record Found(long position, @Nullable List<RawRow> rows) {}

    RowStream(List<CandidateSpace> spaces, OptionalLong seed, Guard guard) {
        this.spaces = spaces;
        this.guard = guard;
        this.order =
                new CandidateOrder(spaces.stream().map(CandidateSpace::lengths).toList(), seed);
        this.end = order.positions();
        this.coordinates = new long
                [spaces.stream().mapToInt(space -> space.axes.size()).max().orElse(0)];
    }

    CandidateOrder order() {
        return order;
    }

    /** Starts behind a row of an earlier page, or at the end if the position is past the last. */
    void resume(long rowPosition, long[] row) {
        position = Math.min(rowPosition, order.positions());
        if (position < order.positions()) {
            CandidateSpace space = spaces.get(order.locate(position, coordinates));
            if (space.variables.size() != row.length) {
                throw StreamCursor.ofAnotherQuery();
            }
            if (space.lead(space.reader(), coordinates)) {
                space.reader().openAfter(row);
                reading = space;
                readingAt = position;
            }
            position++;
        }
    }

    /** Ends the stream after so many more candidates. */
    void limitProbes(long probes) {
        end = position + Math.min(probes, order.positions() - position);
    }

    /** Bounds the work between two rows, at the price of giving up where answers are rare. */
    void boundDelay(GiveUpThreshold limit, double failure) {
        threshold = limit;
        lookAhead = new Enumerator<>(this, position, end, limit.firstCandidates(), failure);
    }

    String progress() {
        return Progress.swept((double) visited, (double) order.positions()) + ", " + visited + " probes";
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
        return (foundTooFew() || end < order.positions()) && !spaces.stream().allMatch(RowStream::isShut);
    }

    boolean foundTooFew() {
        return lookAhead != null && lookAhead.end() == Enumerator.End.GAVE_UP;
    }

    private static boolean isShut(CandidateSpace space) {
        return space.branch.rowFilter() != null && space.branch.rowFilter().isShut();
    }

    private @Nullable RawRow nextOfCandidate() {
        if (reading != null && reading.reader().next()) {
            return current(reading, reading.reader(), readingAt);
        }
        reading = null;
        while (kept.hasNext()) {
            RawRow row = kept.next();
            RowFilter rowFilter = row.space().branch.rowFilter();
            // A violator may have been met since the row was kept.
            if (row.certain()
                    || rowFilter == null
                    || rowFilter.settled().isEmpty()
                    || rowFilter.admits(row.space().inBranchOrder(row.ids()))) {
                return row;
            }
        }
        return null;
    }

    private boolean nextCandidate() {
        if (lookAhead == null) {
            boolean more = position < end;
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
        visited = Math.max(visited, at);
        CandidateSpace space = spaces.get(order.locate(at, coordinates));
        if (space.lead(space.reader(), coordinates)) {
            space.reader().open();
            reading = space;
            readingAt = at;
        }
    }

    @Override
    public @Nullable Found probe(long at) {
        guard.check();
        visited = at;
        CandidateSpace space = spaces.get(order.locate(at, coordinates));
        Matcher prober = space.prober();
        if (!space.lead(prober, coordinates)) {
            return null;
        }
        prober.open();
        if (!prober.next()) {
            return null;
        }
        List<RawRow> rows = new ArrayList<>();
        do {
            rows.add(current(space, prober, at));
        } while (rows.size() <= MOST_KEPT && prober.next());
        return new Found(at, rows.size() <= MOST_KEPT ? rows : null);
    }

    private static RawRow current(CandidateSpace space, Matcher matcher, long at) {
        long[] ids = new long[space.variables.size()];
        matcher.copyRow(ids, 0);
        return new RawRow(space, at, ids, space.wasCertain());
    }

    @Override
    public double threshold(boolean aboutToGiveUp) {
        return threshold == null ? 0 : threshold.productiveShare(aboutToGiveUp);
    }
}
