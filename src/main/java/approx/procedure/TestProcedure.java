package approx.procedure;

import approx.call.AllowedValues;
import approx.call.Operation;
import approx.rule.SentenceCheck;
import approx.tester.SentenceTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code approx.test}. */
public class TestProcedure extends InDatabase {
    /** The verdict on a sentence. */
    public record Row(
            @Description("False only if the sentence is certainly false.")
            boolean holds,

            @Description(Arguments.CERTAIN) boolean certain,

            @Description("Nodes that prove or refute the sentence.")
            List<Node> witness,

            @Description("How it was decided, in plain words.")
            String reason,

            @Description(Arguments.PROBES) long probes) {}

    @Procedure(name = "approx.test", mode = Mode.READ)
    @NotThreadSafe
    @Description("Checks a rule about the whole graph from a sample, and gives a witness or counter-example.")
    public Stream<Row> test(
            @Name(value = "sentence", description = "RETURN and a Cypher predicate, or a formula with the head q() :=.")
                    @Nullable
                    String sentence,
            @Name(value = "config", defaultValue = "{}", description = "eps, " + Arguments.QUERY_KEYS) @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            AllowedValues.TEXT.read("The argument sentence", Arguments.value(sentence));
            SentenceTest.Outcome outcome = open(Arguments.config(Operation.TEST, config))
                    .compute(invocation -> SentenceCheck.of(invocation.call(sentence)));
            return Stream.of(new Row(
                    outcome.holds(), outcome.certain(), nodes(outcome.witness()), outcome.reason(), outcome.probes()));
        });
    }
}
