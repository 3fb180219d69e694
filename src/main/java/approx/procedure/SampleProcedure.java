package approx.procedure;

import approx.call.AllowedValues;
import approx.call.Operation;
import approx.oracle.Guard;
import approx.sample.Sampling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.virtual.MapValue;

/** {@code approx.sample}. */
public class SampleProcedure extends InDatabase {
    /** One answer of the sample. */
    public record Row(
            @Description(Arguments.ANSWER) MapValue answer,
            @Description(Arguments.CERTAIN) boolean certain,
            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.sample", mode = Mode.READ)
    @NotThreadSafe
    @Description("Draws answers of a query uniformly at random, without replacement; all of them if there are fewer.")
    public Stream<Row> sample(
            @Name(value = "query", description = Arguments.QUERY) @Nullable String query,
            @Name(value = "size", description = "The number of answers to draw, at most 10 million.") @Nullable
                    Long size,
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description = "maxProbes, screening, fallback, eps, " + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            long wanted =
                    AllowedValues.integer(0, Sampling.MOST_ANSWERS).read("The argument size", Arguments.value(size));
            return openForStream(Arguments.config(Operation.SAMPLE, config)).stream(invocation -> {
                Stream<Row> rows = Sampling.of(invocation.evaluation(query), wanted)
                        .map(row -> new Row(row.answer(), row.certain(), row.warnings()));
                return invocation.hidesLaterWrites()
                        ? rows
                        : computedAtOnce(rows, invocation.graph().guard());
            });
        });
    }

    /** So that no column is read behind a write. */
    private static Stream<Row> computedAtOnce(Stream<Row> rows, Guard guard) {
        List<Row> computed = new ArrayList<>();
        rows.forEach(row -> {
            guard.charge(row.answer().estimatedHeapUsage());
            computed.add(row);
        });
        return computed.stream();
    }
}
