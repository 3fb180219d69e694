package approx.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.logic.Query;
import approx.oracle.ApproxException;
import approx.support.Answers;
import approx.support.TestDatabase;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.util.ValueUtils;

/** Runs scenarios of the openCypher TCK on our own engine. Each gives Neo4j's rows, or is declined with its place. */
@Tag("slow")
class TckTest {
    private enum Outcome {
        SAME_ROWS,
        /** A lone RETURN of a predicate, which approx.test takes. */
        SAME_VERDICT,
        /** Refused, where the kit expects an error. */
        REJECTED,
        /** Valid Cypher that our engine leaves to Neo4j: see {@link RunTckTest}. */
        REFUSED
    }

    @ParameterizedTest
    @CsvSource({
        "clauses/match, 110, 0, 240, 31",
        "clauses/match-where, 30, 0, 2, 2",
        "expressions/existentialSubqueries, 9, 0, 1, 0",
        "expressions/null, 32, 12, 0, 0",
        "expressions/comparison, 27, 37, 1, 7"
    })
    void scenariosPassOrAreRefused(String folder, int sameRows, int sameVerdict, int rejected, int refused)
            throws IOException, URISyntaxException {
        Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
        for (TckScenario scenario : TckScenario.in(folder)) {
            outcomes.merge(run(scenario), 1, Integer::sum);
        }
        assertThat(List.of(Outcome.values()))
                .map(outcome -> outcomes.getOrDefault(outcome, 0))
                .containsExactly(sameRows, sameVerdict, rejected, refused);
    }

    private static Outcome run(TckScenario scenario) {
        GraphDatabaseService database = TestDatabase.empty().api();
        try (Transaction transaction = database.beginTx()) {
            Map<String, Object> params = params(transaction, scenario);
            Query query;
            try {
                query = Translations.translate(scenario.query(), ValueUtils.asMapValue(params));
            } catch (ApproxException refusal) {
                assertThat(refusal).as("%s", scenario).hasMessageContainingAll("(line ", "^");
                return refused(transaction, scenario, params);
            }
            if (query.form() == Query.Form.COUNT) {
                return sameCount(transaction, scenario, params);
            }
            scenario.setup().forEach(statement -> transaction.execute(statement).close());
            List<Map<String, Object>> rows = Answers.ofNeo4j(transaction, scenario.query(), params);
            if (query.form() == Query.Form.SENTENCE) {
                assertThat(call(transaction, "test($query, {params: $params, eps: 0}) YIELD holds", scenario, params))
                        .as("%s", scenario)
                        .containsExactly(rows.get(0).containsValue(true));
                return Outcome.SAME_VERDICT;
            }
            assertThat(Answers.multiset(Answers.enumerated(transaction, scenario.query(), params)))
                    .as("%s", scenario)
                    .isEqualTo(Answers.multiset(rows));
            return Outcome.SAME_ROWS;
        }
    }

    private static Outcome sameCount(Transaction transaction, TckScenario scenario, Map<String, Object> params) {
        scenario.setup().forEach(statement -> transaction.execute(statement).close());
        assertThat(call(
                        transaction,
                        "count($query, {params: $params, relativeError: 0}) YIELD count",
                        scenario,
                        params))
                .as("%s", scenario)
                .isEqualTo(Answers.column(transaction, scenario.query(), params));
        return Outcome.SAME_ROWS;
    }

    private static Outcome refused(Transaction transaction, TckScenario scenario, Map<String, Object> params) {
        if (!scenario.invalid()) {
            return Outcome.REFUSED;
        }
        scenario.setup().forEach(statement -> transaction.execute(statement).close());
        assertThatThrownBy(() -> Answers.enumerated(transaction, scenario.query(), params))
                .as("%s", scenario)
                .isInstanceOf(RuntimeException.class);
        return Outcome.REJECTED;
    }

    private static List<Object> call(
            Transaction transaction, String procedure, TckScenario scenario, Map<String, Object> params) {
        return Answers.column(
                transaction,
                "CALL approx." + procedure + " RETURN *",
                Map.of("query", scenario.query(), "params", params));
    }

    private static Map<String, Object> params(Transaction transaction, TckScenario scenario) {
        Map<String, Object> params = new HashMap<>();
        if (Answers.column(transaction, "RETURN " + scenario.params(), Map.of()).get(0) instanceof Map<?, ?> map) {
            map.forEach((name, value) -> params.put(name.toString(), value));
        }
        return params;
    }
}
