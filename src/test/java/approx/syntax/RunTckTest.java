package approx.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.Answers;
import approx.support.TestDatabase;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.QueryExecutionType;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/**
 * The scenarios of the openCypher TCK that expect no error, through {@code approx.run} and against Neo4j. One that is
 * delegated is also enumerated, since {@code approx.run} does not cut it. It takes one scenario in 25, and all with {@code
 * -Dapprox.tckStride=1}.
 */
@Tag("slow")
class RunTckTest {
    private static final String FOLDERS = System.getProperty("approx.tckFolders", "");
    private static final int STRIDE = Integer.getInteger("approx.tckStride", 25);

    @Test
    void everyValidScenarioThatOnlyReadsHasNeo4jsRowsInItsOrder() throws IOException, URISyntaxException {
        GraphDatabaseService database = TestDatabase.empty().api();
        Map<String, Integer> outcomes = new TreeMap<>();
        List<String> failures = new ArrayList<>();
        List<TckScenario> scenarios = new ArrayList<>();
        for (String folder : FOLDERS.split(",", -1)) {
            scenarios.addAll(TckScenario.in(folder));
        }
        for (int index = 0; index < scenarios.size(); index += STRIDE) {
            TckScenario scenario = scenarios.get(index);
            try (Transaction transaction = database.beginTx()) {
                outcomes.merge(scenario.invalid() ? "invalid" : run(transaction, scenario), 1, Integer::sum);
            } catch (AssertionError | RuntimeException failure) {
                failures.add(scenario.name() + "\n" + scenario.query() + "\n" + failure);
            }
        }
        System.out.println("TCK scenarios in '" + FOLDERS + "': " + outcomes);
        assertThat(failures).isEmpty();
        assertThat(outcomes).containsKey("native");
    }

    private static String run(Transaction transaction, TckScenario scenario) {
        Map<String, Object> params = new HashMap<>();
        List<Map<String, Object>> rows;
        try {
            if (Answers.column(transaction, "RETURN " + scenario.params(), Map.of())
                            .get(0)
                    instanceof Map<?, ?> map) {
                map.forEach((name, value) -> params.put(name.toString(), value));
            }
            scenario.setup().forEach(statement -> transaction.execute(statement).close());
            try (Result result = transaction.execute(scenario.query(), params)) {
                if (result.getQueryExecutionType().queryType() != QueryExecutionType.QueryType.READ_ONLY) {
                    assertThatThrownBy(() -> call(transaction, "run", "answer", scenario, params))
                            .hasMessageContaining("must not write");
                    return "writes, and is refused";
                }
                rows = result.stream().toList();
            }
        } catch (QueryExecutionException notForThisServer) {
            return "fails in Neo4j";
        }
        assertThat(call(transaction, "run", "answer", scenario, params))
                .map(Answers::print)
                .isEqualTo(rows.stream().map(Answers::print).toList());
        String evaluation = (String)
                call(transaction, "explain", "evaluation", scenario, params).get(0);
        if (evaluation.equals("delegated") && !scenario.query().matches("(?is).*(LIMIT|RETURN\\s+count\\([^,]*).*")) {
            // Cypher leaves the order of a collected list open.
            assertThat(Answers.multiset(Answers.column(
                            transaction,
                            "CALL approx.enumerate($query, 0, 0, {params: $params, fallback: 'exact'}) YIELD answer RETURN answer",
                            Map.of("query", scenario.query(), "params", params))))
                    .map(RunTckTest::sortedCharacters)
                    .containsExactlyInAnyOrderElementsOf(Answers.multiset(rows).stream()
                            .map(RunTckTest::sortedCharacters)
                            .toList());
        }
        return evaluation;
    }

    private static String sortedCharacters(String row) {
        return row.contains("[") ? row.chars().sorted().boxed().toList().toString() : row;
    }

    private static List<Object> call(
            Transaction transaction,
            String procedure,
            String column,
            TckScenario scenario,
            Map<String, Object> params) {
        return Answers.column(
                transaction,
                "CALL approx." + procedure + "($query, {params: $params}) YIELD " + column + " RETURN *",
                Map.of("query", scenario.query(), "params", params));
    }
}
