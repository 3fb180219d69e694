package approx.benchmark.instruments;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.io.pagecache.PageCache;
import org.neo4j.io.pagecache.PageCursor;
import org.neo4j.io.pagecache.PagedFile;
import org.neo4j.io.pagecache.context.CursorContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Measures what a client cannot: single rows of a stream, and the heap. */
public class Gauges {
    @Context
    public GraphDatabaseAPI database;

    @Context
    public Transaction transaction;

    public record Amount(long amount) {}

    /** The cost of a stream's first row, and the 99th percentile of the cost of each later one. */
    public record Delay(long first, long p99, long rows) {
        /** {@code meter} stood at {@code start} before the stream was opened. */
        static Delay of(long start, LongSupplier meter, BooleanSupplier nextRow, long mostRows) {
            LongArrayList costs = new LongArrayList((int) mostRows);
            long before = start;
            while (costs.size() < mostRows && nextRow.getAsBoolean()) {
                long now = meter.getAsLong();
                costs.add(now - before);
                before = now;
            }
            if (costs.size() < 2) {
                return new Delay(meter.getAsLong() - start, 0, costs.size());
            }
            long first = costs.removeAtIndex(0);
            return new Delay(first, costs.sortThis().get(costs.size() * 99 / 100), costs.size() + 1L);
        }
    }

    public record Replay(long nanos, long value) {}

    public record Held(long bytes, long rows) {}

    /** Reads every page of the stores and indexes into the page cache, and gives their number. */
    @Procedure(name = "bench.warm", mode = Mode.READ)
    public Stream<Amount> warm() throws IOException {
        long pages = 0;
        for (PagedFile file : database.getDependencyResolver()
                .resolveDependency(PageCache.class)
                .listExistingMappings()) {
            try (PageCursor cursor = file.io(0, PagedFile.PF_SHARED_READ_LOCK, CursorContext.NULL_CONTEXT)) {
                while (cursor.next()) {
                    pages++;
                }
            }
        }
        return Stream.of(new Amount(pages));
    }

    /** In nanoseconds. */
    @Procedure(name = "bench.delay", mode = Mode.READ)
    public Stream<Delay> delay(
            @Name("statement") String statement,
            @Name("parameters") Map<String, Object> parameters,
            @Name("rows") long rows) {
        long start = System.nanoTime();
        try (Result result = transaction.execute(statement, parameters)) {
            return Stream.of(Delay.of(start, System::nanoTime, () -> result.hasNext() && result.next() != null, rows));
        }
    }

    /** Times a statement that gives one integer. Its $tuples are the rows of {@code setup}, which is not timed. */
    @Procedure(name = "bench.replay", mode = Mode.READ)
    public Stream<Replay> replay(
            @Name("setup") String setup, @Name("statement") String statement, @Name("query") String query) {
        List<Map<String, Object>> tuples = transaction.execute(setup).stream().toList();
        long start = System.nanoTime();
        try (Result result = transaction.execute(statement, Map.of("tuples", tuples, "query", query))) {
            long value = result.<Long>columnAs(result.columns().get(0)).next();
            return Stream.of(new Replay(System.nanoTime() - start, value));
        }
    }

    /** The live heap while a stream stands open after so many rows, less that before it was opened. */
    @Procedure(name = "bench.held", mode = Mode.READ)
    public Stream<Held> held(
            @Name("statement") String statement,
            @Name("parameters") Map<String, Object> parameters,
            @Name("rows") long rows)
            throws JMException {
        long before = liveBytes();
        try (Result result = transaction.execute(statement, parameters)) {
            long read = 0;
            for (; read < rows && result.hasNext(); read++) {
                result.next();
            }
            return Stream.of(new Held(liveBytes() - before, read));
        }
    }

    /** The last figure of a class histogram, which unlike the heap's own use counts no garbage. */
    private static long liveBytes() throws JMException {
        String histogram = ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {new String[0]},
                        new String[] {String[].class.getName()})
                .toString()
                .strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
    }
}
