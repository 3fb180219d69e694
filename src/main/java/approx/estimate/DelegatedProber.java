package approx.estimate;

import approx.delegate.DelegatedQuery;
import approx.oracle.Guard;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/** Has Neo4j count the rows of a batch's leaders. Its counts are exact. */
final class DelegatedProber implements Prober {
    /** A leader with so many rows is counted once: the draws meet a hub again and again. */
    private static final long REMEMBERED_ROWS = 64;

    private static final long BYTES_PER_REMEMBERED = 32;

    private final DelegatedQuery query;
    private final Guard guard;
    private final LongLongHashMap remembered = new LongLongHashMap();
    private long work;

    DelegatedProber(DelegatedQuery query, Guard guard) {
        this.query = query;
        this.guard = guard;
    }

    @Override
    public void estimate(CandidateBatch batch, boolean exactly) {
        long[] rows = rows(batch);
        for (int candidate = 0; candidate < rows.length; candidate++) {
            batch.setRows(candidate, (double) rows[candidate], 1.0 + (double) rows[candidate]);
        }
    }

    /** Neo4j cannot be stopped at a limit, so it is checked between growing slices of the batch. */
    @Override
    public Counted countWithin(CandidateBatch batch, long workLimit) {
        long rows = 0;
        int from = 0;
        while (from < batch.size() && rows <= workLimit) {
            int to = workLimit == Long.MAX_VALUE ? batch.size() : Math.min(batch.size(), 4 * from + 16);
            rows += Arrays.stream(rows(batch, from, to)).sum();
            from = to;
        }
        return new Counted(from, rows);
    }

    private long[] rows(CandidateBatch batch) {
        return rows(batch, 0, batch.size());
    }

    private long[] rows(CandidateBatch batch, int from, int to) {
        long[] leaders = IntStream.range(from, to)
                .mapToLong(candidate -> batch.id(candidate, 0))
                .toArray();
        long[] fresh = Arrays.stream(leaders)
                .filter(id -> !remembered.containsKey(id))
                .sorted()
                .distinct()
                .toArray();
        long[] counts = query.counts(fresh);
        for (int index = 0; index < fresh.length; index++) {
            // A remembered leader costs its rows only once, which says nothing of the draws to come.
            work += Math.min(counts[index], REMEMBERED_ROWS);
            if (counts[index] >= REMEMBERED_ROWS) {
                guard.charge(BYTES_PER_REMEMBERED);
                remembered.put(fresh[index], counts[index]);
            }
        }
        work += leaders.length;
        return Arrays.stream(leaders)
                .map(id -> remembered.containsKey(id) ? remembered.get(id) : counts[Arrays.binarySearch(fresh, id)])
                .toArray();
    }

    @Override
    public long work() {
        return work;
    }

    @Override
    public long largestDegree() {
        return 0;
    }

    @Override
    public void close() {
        guard.release(BYTES_PER_REMEMBERED * remembered.size());
        remembered.clear();
    }
}
