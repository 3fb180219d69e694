package approx.procedure;

import approx.call.Evaluation;
import approx.call.Operation;
import approx.explain.Explanation;
import approx.run.Running;
import approx.tester.SentenceReport;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code approx.explain}. */
public class ExplainProcedure extends InDatabase {
    /** How a query would be answered. */
    public record Row(
            @Description("True if a tuple's surroundings alone decide whether it is an answer.")
            boolean local,

            @Description("How far around an answer's nodes the query reads.")
            long radius,

            @Description("The most connected components that an answer can have.")
            long components,

            @Description("gamma * n^components: with this many answers, a stream gives all.")
            double threshold,

            @Description("maxDegree, or else the largest degree met.")
            long degreeBound,

            @Description("The work before the first candidate: 'constant', 'sampled' or 'scan'.")
            String preprocessing,

            @Description("For each sentence: clause, sentence, method, verdict, sampleSize and editBudget.")
            List<Map<String, Object>> sentences,

            @Description("The steps, one a line.") String plan,
            @Description(Arguments.WARNINGS) List<String> warnings,

            @Description("Who evaluates it: 'native' (our engine), 'delegated' (Neo4j, leader by leader) or 'whole'.")
            String evaluation,

            @Description("The empty candidates in a row after which a stream gives up; null if it never does.")
            @Nullable
            Long patience) {}

    @Procedure(name = "approx.explain", mode = Mode.READ)
    @NotThreadSafe
    @Description("Shows how a query would be answered, and decides its sentences as a call would.")
    public Stream<Row> explain(
            @Name(value = "query", description = Arguments.QUERY) @Nullable String query,
            @Name(value = "config", defaultValue = "{}", description = "Any key of the other procedures, and gamma.")
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> Stream.of(open(Arguments.config(Operation.EXPLAIN, config))
                .<Row>compute(invocation -> row(Running.evaluationOfDraws(invocation.evaluation(query))))));
    }

    private static Row row(Evaluation evaluation) {
        Explanation explanation = Explanation.of(evaluation);
        return new Row(
                explanation.local(),
                explanation.radius(),
                explanation.components(),
                explanation.threshold(),
                explanation.degreeBound(),
                explanation.preprocessing(),
                explanation.sentences().stream().map(ExplainProcedure::asMap).toList(),
                explanation.plan(),
                explanation.warnings(),
                evaluation.name(),
                explanation.patience().isPresent()
                        ? Long.valueOf(explanation.patience().getAsLong())
                        : null);
    }

    private static Map<String, Object> asMap(SentenceReport report) {
        return Map.of(
                "clause", (long) report.clause(),
                "sentence", report.sentence(),
                "method", report.method(),
                "verdict", report.verdict().name().toLowerCase(Locale.ROOT),
                "sampleSize", report.sampleSize(),
                "editBudget", report.editBudget());
    }
}
