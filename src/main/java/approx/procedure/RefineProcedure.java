package approx.procedure;

import approx.call.Operation;
import approx.run.Refining;
import approx.store.WriteWatch;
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
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** {@code approx.refine}. */
public class RefineProcedure extends InDatabase {
    private static final String[] ROW_KEYS = {"answer", "lower", "upper"};

    /** One round: the whole result, about twice as precise as the last. */
    public record Row(
            @Description("The query's rows, each a map of answer, lower and upper as approx.run yields them.")
            List<MapValue> rows,

            @Description("The relativeError that this round reached; 0 if exact.")
            double error,

            @Description("True if the result is Neo4j's. It is then the last round.")
            boolean exact,

            @Description(Arguments.UNSEEN_GROUP) double unseenGroup,

            @Description("The time that this round took, in milliseconds.")
            long computeMillis,

            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.refine", mode = Mode.READ)
    @NotThreadSafe
    @Description("Gives an aggregating query's result again and again, each time more precisely, until it is exact.")
    public Stream<Row> refine(
            @Name(value = "query", description = "Any Cypher query that only reads.") @Nullable String query,
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description = "relativeError, valueRange, maxProbes, screening, fallback, eps, "
                                    + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> open(Arguments.config(Operation.REFINE, config))
                .keptOpen(invocation -> {
                    Refining refining =
                            new Refining(invocation.request(), Arguments.query(query), invocation::restartClock);
                    return Lazy.withoutLookAhead(
                            rounds(invocation, refining).onClose(invocation::close), refining::hasMore);
                }));
    }

    private static Stream<Row> rounds(Invocation invocation, Refining refining) {
        WriteWatch watch = invocation.watchWrites(refining.reads());
        return Lazy.stream(() -> {
                    long start = System.nanoTime();
                    Refining.Round round = refining.next();
                    watch.afterReading(!refining.hasMore());
                    return round == null ? null : row(round, System.nanoTime() - start);
                })
                .onClose(refining::close);
    }

    private static Row row(Refining.Round round, long nanos) {
        return new Row(
                round.rows().stream()
                        .map(row ->
                                VirtualValues.map(ROW_KEYS, new AnyValue[] {row.answer(), row.lower(), row.upper()}))
                        .toList(),
                round.error(),
                round.guarantee().exact(),
                round.guarantee().unseenGroup(),
                TimeUnit.NANOSECONDS.toMillis(nanos),
                round.guarantee().warnings());
    }
}
