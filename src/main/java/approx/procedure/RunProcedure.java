package approx.procedure;

import approx.aggregate.query.EstimatedRow;
import approx.call.Operation;
import approx.run.RunResult;
import approx.run.Running;
import approx.store.WriteWatch;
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

/** {@code approx.run}. */
public class RunProcedure extends InDatabase {
    /** One row of the query. The columns from {@code exact} on are the same for all rows. */
    public record Row(
            @Description("The query's columns by name, with estimates for the aggregates that were sampled.")
            MapValue answer,

            @Description("The lower bounds of the estimated columns.")
            MapValue lower,

            @Description("The upper bounds of the estimated columns.")
            MapValue upper,

            @Description("True if the result is Neo4j's.") boolean exact,

            @Description("True if the result is exact, or its intervals are a theorem under what was declared.")
            boolean proved,

            @Description("True if the asked precision was reached.")
            boolean converged,

            @Description(Arguments.UNSEEN_GROUP) double unseenGroup,

            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.run", mode = Mode.READ)
    @NotThreadSafe
    @Description("Runs any read-only Cypher, with estimates for the aggregates that sampling gives sooner.")
    public Stream<Row> run(
            @Name(value = "query", description = "Any Cypher query that only reads.") @Nullable String query,
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description = "relativeError, minShare, valueRange, maxProbes, screening, fallback, eps, "
                                    + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> open(Arguments.config(Operation.RUN, config)).stream(invocation ->
                rows(invocation, Running.of(invocation.request(), Arguments.query(query), invocation::restartClock))));
    }

    private static Stream<Row> rows(Invocation invocation, RunResult result) {
        WriteWatch watch = invocation.watchWrites(result.reads());
        RunResult.Guarantee all = result.guarantee();
        return Lazy.stream(() -> {
            EstimatedRow row = result.rows().get();
            watch.afterReading(row == null);
            return row == null
                    ? null
                    : new Row(
                            row.answer(),
                            row.lower(),
                            row.upper(),
                            all.exact(),
                            all.proved(),
                            all.converged(),
                            all.unseenGroup(),
                            all.warnings());
        });
    }
}
