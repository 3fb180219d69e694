package approx.benchmark.instruments;

import approx.benchmark.instruments.Gauges.Amount;
import approx.benchmark.instruments.Gauges.Delay;
import approx.call.Call;
import approx.call.Config;
import approx.call.Operation;
import approx.count.Counting;
import approx.enumerate.Enumeration;
import approx.oracle.Graph;
import approx.store.KernelGraph;
import approx.support.CountingGraph;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Runs the packaged engine on the store, and counts the records that it reads. */
public class Reads {
    @Context
    public GraphDatabaseAPI database;

    @Context
    public KernelTransaction transaction;

    /** A call that shares no cache with any other. */
    public static Call call(Graph graph, Operation operation, String query, Map<String, ?> config) {
        return new Call(graph, query, Config.of(operation, ValueUtils.of(config)), Call.Context.detached());
    }

    public static long ofCount(Graph graph, String query, Map<String, ?> config) {
        CountingGraph counted = new CountingGraph(graph);
        Counting.of(call(counted, Operation.COUNT, query, config));
        return counted.reads();
    }

    @Procedure(name = "bench.countInReads", mode = Mode.READ)
    public Stream<Amount> count(@Name("query") String query, @Name("config") Map<String, Object> config) {
        try (Graph graph = new KernelGraph(database, transaction)) {
            return Stream.of(new Amount(ofCount(graph, query, config)));
        }
    }

    @Procedure(name = "bench.delayInReads", mode = Mode.READ)
    public Stream<Delay> delay(
            @Name("query") String query, @Name("config") Map<String, Object> config, @Name("rows") long rows) {
        try (CountingGraph graph = new CountingGraph(new KernelGraph(database, transaction))) {
            Enumeration stream = new Enumeration(call(graph, Operation.ENUMERATE, query, config), false);
            return Stream.of(Delay.of(0, graph::reads, () -> stream.next() != null, rows));
        }
    }
}
