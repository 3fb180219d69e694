package approx.procedure;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Evaluation;
import approx.call.Operation;
import approx.enumerate.DelegatedEnumeration;
import approx.enumerate.Enumeration;
import approx.enumerate.WholeEnumeration;
import approx.store.BatchCommits;
import approx.store.WriteWatch;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.virtual.MapValue;

/** {@code approx.enumerate}. */
public class EnumerateProcedure extends InDatabase {
    @Context
    public ProcedureCallContext context;

    /** One answer. */
    public record Row(
            @Description(Arguments.ANSWER) MapValue answer,
            @Description(Arguments.CERTAIN) boolean certain,

            @Description(
                    "Null except on the last row: true if every candidate was visited, false if the stream gave up.")
            @Nullable
            Boolean complete,

            @Description("Pass it as config.after to go on behind this row.") @Nullable
            String cursor,

            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.enumerate", mode = Mode.READ)
    @NotThreadSafe
    @Description("Streams the answers of a query lazily, each once, with bounded work before and between rows.")
    public Stream<Row> enumerate(
            @Name(value = "query", description = Arguments.QUERY) @Nullable String query,
            @Name(
                            value = "eps",
                            defaultValue = "0.01",
                            description = "How nearly a sentence about the whole graph must hold to be accepted on a"
                                    + " sample, from 0 to 1. 0 decides it exactly.")
                    @Nullable
                    Double eps,
            @Name(
                            value = "gamma",
                            defaultValue = "0.001",
                            description = "All answers are given if there are at least gamma * n^components of them."
                                    + " With fewer the stream may give up; with 0 it never does.")
                    @Nullable
                    Double gamma,
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description = "onSparse, maxProbes, fallback, order, after, partition, partitions, "
                                    + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.ENUMERATE, config)
                    .withArgument(ConfigKey.EPS, Arguments.value(eps))
                    .withArgument(ConfigKey.GAMMA, Arguments.value(gamma));
            boolean withCursors =
                    !context.isCalledFromCypher() || context.outputFields().anyMatch("cursor"::equals);
            return openForStream(checked).stream(invocation -> rows(invocation, Arguments.query(query), withCursors));
        });
    }

    private static Stream<Row> rows(Invocation invocation, String query, boolean withCursors) {
        BatchCommits batches = invocation.batchCommits();
        Evaluation evaluation = invocation.evaluation(query);
        if (evaluation instanceof Evaluation.Native own) {
            return rows(
                    new Enumeration(own.call(), withCursors)::next,
                    invocation.hidesLaterWrites()
                            ? null
                            : invocation.watchWrites(own.call().reads()),
                    batches);
        }
        // Neo4j always sees the transaction's writes.
        if (evaluation instanceof Evaluation.Whole whole) {
            return rows(
                    new WholeEnumeration(whole)::next,
                    invocation.watchWrites(whole.query().reads()),
                    batches);
        }
        Evaluation.Delegated delegated = (Evaluation.Delegated) evaluation;
        return rows(
                new DelegatedEnumeration(delegated, query, withCursors)::next,
                invocation.watchWrites(delegated.separable().query().reads()),
                batches);
    }

    private static Stream<Row> rows(
            Supplier<Enumeration.@Nullable Row> rows, @Nullable WriteWatch watch, BatchCommits batches) {
        return Lazy.stream(() -> {
            Enumeration.Row row = rows.get();
            if (watch != null && row != null) {
                watch.afterReading(row.complete() != null);
            }
            return row == null
                    ? null
                    : new Row(
                            row.answer(),
                            row.certain(),
                            row.complete(),
                            row.cursor(),
                            batches.addWarningTo(row.warnings()));
        });
    }
}
