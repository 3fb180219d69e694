package approx.benchmark;

import approx.benchmark.instruments.Reads;
import approx.call.Config;
import approx.call.Operation;
import approx.count.Counting;
import approx.degrees.Degrees;
import approx.harness.server.Server;
import approx.oracle.Graph;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.kernel.impl.util.ValueUtils;

/** approx.count on one graph, which is in a server or in this JVM. */
interface Counter {
    Count count(String query, Map<String, ?> config);

    long reads(String query, Map<String, ?> config);

    Size size();

    record Size(long nodes, long largestDegree) {}

    record OnServer(Server server) implements Counter {
        @Override
        public Count count(String query, Map<String, ?> config) {
            return Count.on(server, query, config);
        }

        @Override
        public long reads(String query, Map<String, ?> config) {
            return server.number("CALL bench.countInReads($query, $config)", Map.of("query", query, "config", config));
        }

        @Override
        public Size size() {
            Record row = server.row("CALL approx.degrees({exact: true})", Map.of());
            return new Size(row.get("nodes").asLong(), row.get("largestSeen").asLong());
        }
    }

    record InMemory(Graph graph) implements Counter {
        @Override
        public Count count(String query, Map<String, ?> config) {
            Counting.Result result = Counting.of(Reads.call(graph, Operation.COUNT, query, config));
            return new Count(
                    result.interval().estimate(),
                    result.interval().lower(),
                    result.interval().upper(),
                    result.exact(),
                    result.proved(),
                    result.converged(),
                    result.probes(),
                    !result.warnings().isEmpty());
        }

        @Override
        public long reads(String query, Map<String, ?> config) {
            return Reads.ofCount(graph, query, config);
        }

        @Override
        public Size size() {
            Degrees degrees = Degrees.of(graph, Config.of(Operation.DEGREES, ValueUtils.of(Map.of("exact", true))));
            return new Size(degrees.nodes(), degrees.largestSeen());
        }
    }
}
