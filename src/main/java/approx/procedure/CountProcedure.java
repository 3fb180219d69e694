package approx.procedure;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Operation;
import approx.count.Counting;
import approx.oracle.TimeLimitException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code approx.count}. */
public class CountProcedure extends InDatabase {
    /** A count with its interval. */
    public record Row(
            @Description("The estimated number of rows.") double estimate,
            @Description("The lower end of the interval.") double lower,
            @Description("The upper end of the interval.") double upper,

            @Description("The probability that the interval holds the number.")
            double confidence,

            @Description("True if nothing was sampled or assumed; estimate, lower and upper are then equal.")
            boolean exact,

            @Description("The number as an integer if it is exact and fits, else null.") @Nullable
            Long count,

            @Description("True if the count is exact, or its interval is a theorem under the declared maxDegree.")
            boolean proved,

            @Description("True if a sentence about the whole graph was accepted on a sample.")
            boolean assumed,

            @Description("True if the asked precision was reached.")
            boolean converged,

            @Description(Arguments.PROBES) long probes,

            @Description("The time that the call took, in milliseconds.")
            long computeMillis,

            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.count", mode = Mode.READ)
    @NotThreadSafe
    @Description("Estimates the number of rows of a query from a sample, with a confidence interval.")
    public Stream<Row> count(
            @Name(value = "query", description = Arguments.QUERY) @Nullable String query,
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description =
                                    "relativeError, lambda, maxProbes, screening, fallback, eps, partition, partitions, "
                                            + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        long start = System.nanoTime();
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.COUNT, config);
            Counting.Result result = open(checked).compute(invocation -> countInTime(invocation, query));
            return Stream.of(new Row(
                    result.interval().estimate(),
                    result.interval().lower(),
                    result.interval().upper(),
                    checked.get(ConfigKey.CONFIDENCE),
                    result.exact(),
                    result.count().isPresent() ? result.count().getAsLong() : null,
                    result.proved(),
                    result.assumed(),
                    result.converged(),
                    result.probes(),
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start),
                    result.warnings()));
        });
    }

    private static Counting.Result countInTime(Invocation invocation, @Nullable String query) {
        try {
            return Counting.of(invocation.request(), Arguments.query(query));
        } catch (TimeLimitException whileParsing) {
            return Counting.Result.outOfTime();
        }
    }
}
