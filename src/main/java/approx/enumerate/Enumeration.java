package approx.enumerate;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.candidate.Partition;
import approx.logic.Query;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** The stream of {@code approx.enumerate}. It holds one row back, to know which is the last. */
public final class Enumeration {
    private final Branches branches;
    private final RowStream rows;
    private final Guard guard;
    private final String[] columns;
    private final EarlyEnd earlyEnd;
    private final long limit;
    private final StreamCursor.@Nullable StreamIdentity stream;
    private final BitSet settledBefore;
    private @Nullable RawRow held;
    private long given;
    private boolean started;

    /**
     * @param complete null except on the last row
     * @param cursor null unless asked for
     */
    public record Row(
            MapValue answer,
            boolean certain,
            @Nullable Boolean complete,
            @Nullable String cursor,
            List<String> warnings) {}

    public Enumeration(Call call, boolean withCursors) {
        Config config = call.config();
        Query query = call.prepared().query();
        StreamStart start = StreamStart.of(config, call.source(), query.limit().isPresent());
        StreamCursor after = start.after();
        StreamCursor.StreamIdentity pinned = after == null ? null : after.stream();
        Partition partition = start.partition();
        long seed = start.seed();
        boolean shuffled = start.shuffled();
        columns = query.columns().toArray(String[]::new);
        guard = call.graph().guard();
        earlyEnd = new EarlyEnd(config);
        double gamma = config.get(ConfigKey.GAMMA);
        limit = query.limit().orElse(Long.MAX_VALUE);
        settledBefore = after == null ? new BitSet() : after.settled();
        branches = new Branches(
                call,
                partition.count() > 1,
                pinned == null ? null : new Branches.Pinned(pinned.rejected(), settledBefore));

        CandidateSpace.Layout layout = new CandidateSpace.Layout(
                shuffled ? OptionalLong.of(seed) : OptionalLong.empty(),
                partition,
                withCursors || after != null,
                !shuffled || gamma == 0);
        List<CandidateSpace> spaces = spaces(call, layout, pinned);
        List<List<StreamCursor.PinnedAxis>> pins =
                spaces.stream().map(space -> space.pins).toList();
        stream = withCursors ? start.identity(branches.rejected(), pins) : null;
        rows = new RowStream(spaces, layout.seed(), call.graph().guard());
        if (after != null) {
            rows.resume(after.position(), after.row());
        }
        rows.limitProbes(earlyEnd.maxProbes());
        if (shuffled && gamma > 0) {
            rows.boundDelay(new GiveUpThreshold(call, spaces, rows.order().size(), partition, seed), call.failure());
        }
    }

    private List<CandidateSpace> spaces(
            Call call, CandidateSpace.Layout layout, StreamCursor.@Nullable StreamIdentity pinned) {
        // A sentence has one candidate without a leader, which goes to the first partition.
        List<Branches.Piece> pieces = branches.pieces().stream()
                .filter(piece -> layout.partition().index() == 0
                        || !piece.part().components().isEmpty())
                .toList();
        if (pinned != null && pinned.spaces().size() != pieces.size()) {
            throw StreamCursor.ofAnotherQuery();
        }
        List<CandidateSpace> spaces = new ArrayList<>();
        for (Branches.Piece piece : pieces) {
            spaces.add(new CandidateSpace(
                    call.graph(),
                    piece,
                    layout,
                    pinned == null ? null : pinned.spaces().get(spaces.size())));
        }
        return spaces;
    }

    /** The next row, or null at the end. */
    public @Nullable Row next() {
        if (!started) {
            started = true;
            guard.report(() -> rows.progress() + ", " + given + " rows so far");
            held = limit == 0 ? null : rows.next();
        }
        RawRow row = held;
        if (row == null) {
            if (gaveUp() && earlyEnd.isAnError(given)) {
                throw rows.foundTooFew() ? earlyEnd.tooSparse(given) : earlyEnd.outOfProbes(given);
            }
            return null;
        }
        MapValue answer = VirtualValues.map(columns, row.space().projection().evaluate(row.ids(), 0));
        held = ++given == limit ? null : rows.next();
        Boolean complete = held == null ? Boolean.valueOf(!gaveUp()) : null;
        return new Row(
                answer,
                row.certain(),
                complete,
                cursor(row, Boolean.TRUE.equals(complete) && given < limit),
                List.of());
    }

    private boolean gaveUp() {
        return given < limit && rows.gaveUp();
    }

    private @Nullable String cursor(RawRow row, boolean atTheEnd) {
        if (stream == null) {
            return null;
        }
        BitSet settled = branches.settled();
        settled.or(settledBefore);
        return new StreamCursor(stream, settled, atTheEnd ? StreamCursor.END : row.position(), row.ids()).toString();
    }
}
