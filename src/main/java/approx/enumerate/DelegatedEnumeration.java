package approx.enumerate;

import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.BatchRows;
import approx.delegate.DelegatedQuery;
import approx.sampling.Mix;
import approx.value.Spelling;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * The stream of a query that Neo4j evaluates for batches of leaders. Nothing bounds the rows of one leader, so no run of
 * empty ones shows that answers are rare, and only {@code maxProbes} makes it give up.
 *
 * <p>A cursor's row is empty behind a leader's last row. Otherwise it has the number of the leader's rows so far and their
 * checksum, which tells whether Neo4j gives the same ones first when it is asked again.
 */
public final class DelegatedEnumeration {
    private static final int FIRST_BATCH = 16;
    private static final int LARGEST_BATCH = 4096;

    private final DelegatedQuery query;
    private final LeaderOrder order;
    private final EarlyEnd earlyEnd;
    private final StreamCursor.@Nullable StreamIdentity identity;
    private final long limit;
    private final long end;
    private List<String> warnings;

    private @Nullable BatchRows batch;
    private long batchStart;
    private long nextIndex;
    private int batchSize = FIRST_BATCH;

    private @Nullable Found held;
    private @Nullable Found previous;
    private boolean started;
    private long given;

    /** @param ordinal and {@code checksum} cover the leader's rows up to this one */
    @SuppressWarnings("ArrayRecordComponent")
    private record Found(long index, AnyValue[] values, long ordinal, long checksum) {}

    public DelegatedEnumeration(Evaluation.Delegated evaluation, String text, boolean withCursors) {
        Request request = evaluation.request();
        OptionalLong rows = evaluation.separable().query().limit();
        StreamStart start = StreamStart.of(request.config(), request.source(text), rows.isPresent());
        StreamCursor after = start.after();
        query = after == null
                ? evaluation.led(start.partition())
                : pinned(evaluation, after.stream().spaces());
        long idBound = after == null
                ? request.graph().nodeIdBound()
                : after.stream().spaces().get(0).get(0).idBound();
        order = new LeaderOrder(
                query.listed(),
                idBound,
                start.partition(),
                start.shuffled() ? OptionalLong.of(start.seed()) : OptionalLong.empty());
        identity = withCursors ? start.identity(new BitSet(), List.of(pins(query, idBound))) : null;
        earlyEnd = new EarlyEnd(request.config());
        limit = rows.orElse(Long.MAX_VALUE);
        warnings = request.warnings(query.query());
        if (after != null) {
            resume(after);
        }
        end = nextIndex + Math.min(earlyEnd.maxProbes(), order.size() - nextIndex);
    }

    /** One axis for each part of a union. */
    private static List<StreamCursor.PinnedAxis> pins(DelegatedQuery query, long idBound) {
        StreamCursor.Candidates kind =
                query.listed().isPresent() ? StreamCursor.Candidates.LIST : StreamCursor.Candidates.ALL_IDS;
        return query.choices().stream()
                .map(choice -> new StreamCursor.PinnedAxis(choice, idBound, kind, 0))
                .toList();
    }

    private static DelegatedQuery pinned(Evaluation.Delegated evaluation, List<List<StreamCursor.PinnedAxis>> spaces) {
        if (spaces.size() != 1 || spaces.get(0).isEmpty()) {
            throw StreamCursor.ofAnotherQuery();
        }
        List<StreamCursor.PinnedAxis> axes = spaces.get(0);
        return evaluation
                .separable()
                .pinned(
                        evaluation.request().graph(),
                        axes.stream().map(StreamCursor.PinnedAxis::variable).toList(),
                        axes.get(0).candidates() == StreamCursor.Candidates.LIST)
                .orElseThrow(StreamCursor::ofAnotherQuery);
    }

    private void resume(StreamCursor after) {
        long[] row = after.row();
        if (row.length != 0 && row.length != 2) {
            throw StreamCursor.ofAnotherQuery();
        }
        nextIndex = order.indexFrom(after.position());
        if (nextIndex == order.size() || order.position(nextIndex) != after.position()) {
            return;
        }
        if (row.length == 0) {
            nextIndex++;
            return;
        }
        openBatch(1);
        Found last = nextOfBatch(true);
        while (last != null && last.ordinal() < row[0]) {
            last = nextOfBatch(true);
        }
        if (last == null || last.checksum() != row[1]) {
            closeBatch();
            previous = null;
            nextIndex--;
            warnings = Stream.concat(
                            warnings.stream(),
                            Stream.of(
                                    "The rows of the node at which the last page ended have"
                                            + " changed since. So that none is lost, this page starts with all of them, some of them again."))
                    .toList();
        }
    }

    private void openBatch(long size) {
        batchStart = nextIndex;
        nextIndex += size;
        batch = query.rows(
                LongStream.range(batchStart, nextIndex).map(order::id).toArray());
    }

    private void closeBatch() {
        if (batch != null) {
            batch.close();
            batch = null;
        }
    }

    private @Nullable Found nextOfBatch(boolean withChecksum) {
        BatchRows rows = batch;
        AnyValue[] values = rows == null ? null : rows.next();
        if (rows == null || values == null) {
            closeBatch();
            return null;
        }
        long index = batchStart + rows.leader();
        long own =
                withChecksum ? Mix.of(0, Spelling.of(VirtualValues.list(values)).hashCode()) : 0;
        previous = previous != null && previous.index() == index
                ? new Found(index, values, previous.ordinal() + 1, previous.checksum() + own)
                : new Found(index, values, 1, own);
        return previous;
    }

    private @Nullable Found find() {
        Found found = nextOfBatch(identity != null);
        while (found == null && nextIndex < end) {
            openBatch(Math.min(batchSize, end - nextIndex));
            batchSize = Math.min(LARGEST_BATCH, 4 * batchSize);
            found = nextOfBatch(identity != null);
        }
        return found;
    }

    /** The next row, or null at the end. It holds one row back, to know which is the last. */
    public Enumeration.@Nullable Row next() {
        if (!started) {
            started = true;
            held = limit == 0 ? null : find();
        }
        Found row = held;
        if (row == null) {
            if (gaveUp() && earlyEnd.isAnError(given)) {
                throw earlyEnd.outOfProbes(given);
            }
            return null;
        }
        held = ++given == limit ? null : find();
        Boolean complete = held == null ? Boolean.valueOf(!gaveUp()) : null;
        return new Enumeration.Row(query.query().answer(row.values()), true, complete, cursor(row), warnings);
    }

    private boolean gaveUp() {
        return given < limit && end < order.size();
    }

    private @Nullable String cursor(Found row) {
        if (identity == null) {
            return null;
        }
        boolean exhausted = held == null && given < limit;
        boolean leaderIsDone = exhausted || (held != null && held.index() != row.index());
        long position =
                !exhausted ? order.position(row.index()) : gaveUp() ? order.position(end - 1) : StreamCursor.END;
        long[] within = leaderIsDone ? new long[0] : new long[] {row.ordinal(), row.checksum()};
        return new StreamCursor(identity, new BitSet(), position, within).toString();
    }
}
