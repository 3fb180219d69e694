package approx.enumerate;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.candidate.Partition;
import approx.logic.Query;
import approx.oracle.ApproxException;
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
    private final ConfigKey.OnSparse onSparse;
    private final double gamma;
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
            @Nullable String cursor) {}

    public Enumeration(Call call, boolean withCursors) {
        Config config = call.config();
        Query query = call.prepared().query();
        StreamCursor after =
                config.find(ConfigKey.AFTER).map(StreamCursor::parse).orElse(null);
        StreamCursor.StreamIdentity pinned = after == null ? null : checked(after.stream(), call);
        Partition partition = pinned == null ? config.partition() : pinned.partition();
        if (query.limit().isPresent() && (after != null || partition.count() > 1)) {
            throw new ApproxException("LIMIT in the query cannot go with after or partitions, as each page or part"
                    + " would apply it again. Move it behind the call: CALL approx.enumerate(...) YIELD ... LIMIT k.");
        }
        long seed = pinned == null ? config.seed() : pinned.seed();
        boolean shuffled = pinned == null ? config.get(ConfigKey.ORDER) == ConfigKey.Order.SHUFFLED : pinned.shuffled();
        columns = query.columns().toArray(String[]::new);
        guard = call.graph().guard();
        onSparse = config.get(ConfigKey.ON_SPARSE);
        gamma = config.get(ConfigKey.GAMMA);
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
        stream = withCursors
                ? new StreamCursor.StreamIdentity(
                        databaseDigest(call), queryDigest(call), seed, shuffled, partition, branches.rejected(), pins)
                : null;
        rows = new RowStream(spaces, layout.seed(), call.graph().guard());
        if (after != null) {
            rows.resume(after.position(), after.row());
        }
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

    private static long databaseDigest(Call call) {
        return StreamCursor.digest(call.source().text().database().toString());
    }

    private static long queryDigest(Call call) {
        long skipped = call.config().skipsHubs() ? call.config().maxDegree().orElseThrow() : -1;
        return StreamCursor.digest(
                skipped + ":" + call.source().params() + call.source().text().query());
    }

    /** A cursor carries the seed, the order and the partition. A caller may repeat them, but not change them. */
    private static StreamCursor.StreamIdentity checked(StreamCursor.StreamIdentity stream, Call call) {
        if (stream.database() != databaseDigest(call)) {
            throw new ApproxException("The cursor in after belongs to another database. Use it on the database that"
                    + " gave it, or drop after to start again.");
        }
        if (stream.query() != queryDigest(call)) {
            throw StreamCursor.ofAnotherQuery();
        }
        checkUnchanged(call.config(), ConfigKey.RANDOM_SEED, stream.seed());
        checkUnchanged(
                call.config(), ConfigKey.ORDER, stream.shuffled() ? ConfigKey.Order.SHUFFLED : ConfigKey.Order.STORE);
        checkUnchanged(call.config(), ConfigKey.PARTITION, stream.partition().index());
        checkUnchanged(call.config(), ConfigKey.PARTITIONS, stream.partition().count());
        return stream;
    }

    private static <T> void checkUnchanged(Config config, ConfigKey<T> key, T pinned) {
        if (!config.find(key).orElse(pinned).equals(pinned)) {
            throw new ApproxException("The cursor in after was made with another " + key.name() + ". Drop " + key.name()
                    + ", which the cursor remembers, or drop after to start again.");
        }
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
            boolean mustSay =
                    onSparse == ConfigKey.OnSparse.FAIL || (onSparse == ConfigKey.OnSparse.MARK && given == 0);
            if (mustSay && gaveUp()) {
                throw sparse();
            }
            return null;
        }
        MapValue answer = VirtualValues.map(columns, row.space().projection().evaluate(row.ids(), 0));
        held = ++given == limit ? null : rows.next();
        Boolean complete = held == null ? Boolean.valueOf(!gaveUp()) : null;
        return new Row(answer, row.certain(), complete, cursor(row, Boolean.TRUE.equals(complete) && given < limit));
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

    private ApproxException sparse() {
        return new ApproxException("The stream gave up after " + given + " rows: answers are rarer than gamma (" + gamma
                + ") allows for, and there may be more. Lower gamma; 0 visits every candidate. To end such a stream"
                + " without an error, set onSparse: 'stop'.");
    }
}
