package approx.procedure;

import approx.call.Config;
import approx.call.Operation;
import approx.degrees.Degrees;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code approx.degrees}. */
public class DegreesProcedure extends InDatabase {
    /** The distribution of degrees. */
    public record Row(
            @Description("The number of nodes.") long nodes,

            @Description("The mean number of relationships of a node.")
            double mean,

            @Description("The median degree.") long p50,

            @Description("The degree that 99% of the nodes do not exceed.")
            long p99,

            @Description("The largest degree that was met.") long largestSeen,

            @Description("True if every node was read, so that largestSeen is the largest degree.")
            boolean exact,

            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.degrees", mode = Mode.READ)
    @NotThreadSafe
    @Description("Describes the degrees of the nodes, to find hubs and to choose maxDegree.")
    public Stream<Row> degrees(
            @Name(value = "config", defaultValue = "{}", description = "exact, " + Arguments.COMMON_KEYS) @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.DEGREES, config);
            Degrees degrees = open(checked).compute(invocation -> Degrees.of(invocation.graph(), checked));
            return Stream.of(new Row(
                    degrees.nodes(),
                    degrees.mean(),
                    degrees.p50(),
                    degrees.p99(),
                    degrees.largestSeen(),
                    degrees.exact(),
                    degrees.warnings()));
        });
    }
}
