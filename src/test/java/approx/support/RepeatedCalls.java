package approx.support;

import approx.call.Caches;
import approx.call.Call;
import approx.call.Config;
import approx.call.Operation;
import approx.count.Counting;
import approx.oracle.Graph;
import approx.sample.Sampling;
import approx.store.LogOffset;
import approx.store.StoreState;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.neo4j.kernel.impl.util.ValueUtils;

/** Calls on a graph that does not change, which share their caches as calls on one database do. */
public final class RepeatedCalls {
    private final Graph graph;
    private final Call.Context context = new Call.Context(
            new Caches(), new StoreState(new UUID(0, 0), 0, "", 0, 0, 0, LogOffset.UNKNOWN, true), Clock.systemUTC());

    public RepeatedCalls(Graph graph) {
        this.graph = graph;
    }

    private Call call(Operation operation, String query, Map<String, ?> config) {
        return new Call(graph, query, Config.of(operation, ValueUtils.of(config)), context);
    }

    public Counting.Result count(String query, Map<String, ?> config) {
        return Counting.of(call(Operation.COUNT, query, config));
    }

    public List<Sampling.Row> sample(String query, long size, Map<String, ?> config) {
        return Sampling.of(call(Operation.SAMPLE, query, config), size).toList();
    }
}
