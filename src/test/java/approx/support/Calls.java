package approx.support;

import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Operation;
import approx.count.Counting;
import approx.enumerate.Enumeration;
import approx.member.Membership;
import approx.oracle.Graph;
import approx.sample.Sampling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.storable.Values;

/** The procedures on any oracle, without a server. A config is a map, as in Cypher. */
public final class Calls {
    private Calls() {}

    public static Call call(Graph graph, Operation operation, String query, Map<String, ?> config) {
        return new Call(graph, query, Config.of(operation, ValueUtils.of(config)), Call.Context.detached());
    }

    public static Enumeration stream(
            Graph graph, String query, double eps, double gamma, Map<String, ?> config, boolean withCursors) {
        Config checked = Config.of(Operation.ENUMERATE, ValueUtils.of(config))
                .withArgument(ConfigKey.EPS, Values.doubleValue(eps))
                .withArgument(ConfigKey.GAMMA, Values.doubleValue(gamma));
        return new Enumeration(new Call(graph, query, checked, Call.Context.detached()), withCursors);
    }

    public static List<Enumeration.Row> enumerate(
            Graph graph, String query, double eps, double gamma, Map<String, ?> config) {
        return take(stream(graph, query, eps, gamma, config, false), Long.MAX_VALUE);
    }

    public static List<Enumeration.Row> take(Enumeration stream, long most) {
        List<Enumeration.Row> rows = new ArrayList<>();
        for (Enumeration.Row row; rows.size() < most && (row = stream.next()) != null; ) {
            rows.add(row);
        }
        return rows;
    }

    public static Counting.Result count(Graph graph, String query, Map<String, ?> config) {
        return Counting.of(call(graph, Operation.COUNT, query, config));
    }

    public static Membership membership(Graph graph, String query, Map<String, ?> config) {
        return new Membership(call(graph, Operation.MEMBER, query, config));
    }

    public static List<Sampling.Row> sample(Graph graph, String query, long size, Map<String, ?> config) {
        return Sampling.of(call(graph, Operation.SAMPLE, query, config), size).toList();
    }
}
