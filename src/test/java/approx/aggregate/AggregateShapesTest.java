package approx.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.QueryExecutionException;

/** Which queries are estimated, and that their rows are Neo4j's but for the estimates. */
@Tag("slow")
class AggregateShapesTest {
    private static final Map<String, Object> PARAMS =
            Map.of("p", 0.75, "two", 2, "customers", ShopGraph.CUSTOMERS / 16);
    private static final Map<String, Object> ROUGH = Map.of("relativeError", 0.25, "randomSeed", 1, "params", PARAMS);
    private static final String BY_TIER = "MATCH (c:Customer) RETURN c.tier AS tier, count(*) AS n, avg(c.age) AS age";

    private final TestDatabase database = ShopGraph.database();

    static List<String> estimated() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/approx/aggregate/estimated.txt"));
    }

    static List<String> exact() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/approx/aggregate/exact.txt"));
    }

    @ParameterizedTest
    @MethodSource("estimated")
    void estimatesWithNeo4jsColumnsAndTypes(String query) {
        RunRows run = RunRows.of(database, query, ROUGH);
        List<Map<String, Object>> truth = database.run(query, PARAMS);

        assertThat(run.is("exact")).as(run.warnings()).isFalse();
        assertThat(run.is("converged")).isTrue();
        assertThat(RunRows.misses(run.rows(), truth)).isEmpty();
        assertThat(run.rows().size()).isBetween(truth.size() - 1, truth.size());
        Map<String, Object> first = run.answers().get(0);
        assertThat(first.keySet()).isEqualTo(truth.get(0).keySet());
        assertThat(RunRows.map(run.rows().get(0), "lower").keySet())
                .isNotEmpty()
                .allSatisfy(column -> assertThat(truth)
                        .anyMatch(row -> first.get(column).getClass().isInstance(row.get(column))));
    }

    @ParameterizedTest
    @MethodSource("exact")
    void whatCannotBeEstimatedIsExactAndNamesItsColumn(String line) {
        String[] columnAndQuery = line.split(" \\| ");
        RunRows run = RunRows.of(database, columnAndQuery[1], ROUGH);

        assertThat(run.is("exact")).isTrue();
        assertThat(run.answers()).isEqualTo(database.run(columnAndQuery[1]));
        assertThat(run.warnings()).contains("the column " + columnAndQuery[0] + " ");
        assertThat(run.unseenGroup()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (c:Customer) WHERE c.age > 200 RETURN count(*) AS n, sum(c.age) AS years, avg(c.age) AS age",
                "MATCH (c:Customer) WHERE c.age > 200 RETURN c.tier AS tier, count(*) AS n",
                "MATCH (c:Customer) RETURN sum(c.nothing) AS total, avg(c.nothing) AS mean, count(c.nothing) AS n",
                "MATCH (c:Customer) WITH c.tier AS tier, count(*) AS n WHERE n > 1e9 RETURN tier, n",
                "MATCH (c:Customer) WITH c.number / 59999 AS last, count(*) AS n WHERE last = 1 RETURN last, n",
                "MATCH (c:Customer) RETURN avg(CASE WHEN c.number = 7 THEN 1 ELSE 0 END) AS rare",
                "MATCH (c:Customer) RETURN c.number AS number, count(*) AS n",
                "MATCH (c:Customer) RETURN sum(c.balance) AS total, count(*) AS n"
            })
    void whatASampleCannotShowIsExact(String query) {
        assertThat(RunRows.of(database, query, ROUGH).answers()).isEqualTo(database.run(query));
    }

    @Test
    void failsWhereNeo4jDoes() {
        assertThatThrownBy(() ->
                        RunRows.of(database, "MATCH (c:Customer) RETURN sum([c.age, 'old'][c.tier]), count(*)", ROUGH))
                .hasMessageContaining("SUM(");
        assertThatThrownBy(() -> RunRows.of(database, "MATCH (c:Customer) RETURN count(*) / count(c.nothing)", ROUGH))
                .hasMessageContaining("/ by zero");
    }

    @Test
    void anOverflowingSumIsLeftToNeo4j() {
        String query = "MATCH (c:Customer) RETURN sum(c.age * 10000000000000000) AS total";
        Function<Supplier<Object>, String> outcome = run -> {
            try {
                return run.get().toString();
            } catch (QueryExecutionException failure) {
                return failure.getMessage().contains("overflow") ? "overflow" : failure.getMessage();
            }
        };
        assertThat(outcome.apply(() -> RunRows.of(database, query, ROUGH).answers()))
                .isEqualTo(outcome.apply(() -> database.run(query)));
    }

    @Test
    void explainTellsHowTheRowsAreFound() {
        Map.of(
                        BY_TIER,
                        "native",
                        BY_TIER.replace("RETURN", "UNWIND [1, 2] AS copy RETURN"),
                        "delegated",
                        BY_TIER + " ORDER BY n",
                        "whole")
                .forEach((query, way) -> assertThat(database.row("CALL approx.explain($query)", Map.of("query", query)))
                        .containsEntry("evaluation", way));
    }

    @Test
    void keepsTheOrder() {
        RunRows run = RunRows.of(database, BY_TIER + " ORDER BY n DESC", ROUGH);
        assertThat(run.answers())
                .extracting(row -> -(Long) row.get("n"))
                .hasSize(4)
                .isSorted();
    }

    @Test
    void aSeedGivesOneResultAtAnyConcurrency() {
        String query =
                "MATCH (c:Customer)-[:BOUGHT]->(p)<-[:BOUGHT]-(d) RETURN d.tier AS tier, avg(c.age) AS age, count(*) AS n";
        List<RunRows> runs = Stream.of(1, 2, 7)
                .map(threads -> RunRows.of(
                        database, query, Map.of("relativeError", 0.2, "randomSeed", 5, "concurrency", threads)))
                .toList();
        assertThat(runs.get(0).is("exact")).isFalse();
        assertThat(runs).containsOnly(runs.get(0));
    }

    @Test
    void aDegreeAndARangeMakeItProved() {
        Map<String, Object> config = new HashMap<>(Map.of("relativeError", 0.3, "randomSeed", 1, "maxDegree", 100_000));
        RunRows assumed = RunRows.of(database, BY_TIER, config);
        assertThat(assumed.is("proved")).isFalse();
        assertThat(assumed.warnings()).contains("interval of age assumes", "18 to 79");

        config.put("valueRange", Map.of("age", List.of(0, 120)));
        RunRows proved = RunRows.of(database, BY_TIER, config);
        assertThat(proved.is("proved") && !proved.is("exact")).isTrue();
        assertThat(proved.warnings()).isEqualTo("[]");
        assertThat(RunRows.misses(proved.rows(), database.run(BY_TIER))).isEmpty();
    }

    @Test
    void badRangesAreErrors() {
        Map.of(
                        Map.of("age", List.of(0, 50)), "outside its valueRange, 0 to 50",
                        Map.of("n", List.of(0, 50)), "Use age.",
                        Map.of("age", List.of(50, 0)), "least and largest value")
                .forEach((range, message) -> assertThatThrownBy(
                                () -> RunRows.of(database, BY_TIER, Map.of("relativeError", 0.25, "valueRange", range)))
                        .hasMessageContaining(message));
    }

    @Test
    void aLimitGivesTheIntervalsSoFar() {
        RunRows run = RunRows.of(database, BY_TIER, Map.of("maxProbes", 2000, "randomSeed", 1));
        assertThat(run.is("converged")).isFalse();
        assertThat(run.warnings()).contains("maxProbes (2000)");
        assertThat(RunRows.misses(run.rows(), database.run(BY_TIER))).isEmpty();
        assertThatThrownBy(() -> RunRows.of(
                        database,
                        "MATCH (c:Customer {number: 7}) RETURN c.tier, avg(c.age)",
                        Map.of("maxProbes", 10, "randomSeed", 1)))
                .hasMessageContaining("before any group");
    }

    @Test
    void fallbackFailRefusesOnlyWhatNoSampleCanAnswer() {
        Map<String, Object> config = Map.of("fallback", "fail", "relativeError", 0.001);
        assertThat(RunRows.of(database, BY_TIER, config).is("exact")).isTrue();
        assertThatThrownBy(() -> RunRows.of(database, BY_TIER + ", min(c.age) AS youngest", config))
                .hasMessageContaining("the column youngest");
    }

    @Test
    @SuppressWarnings("unchecked")
    void refineHalvesItsErrorUntilItIsExact() {
        List<Map<String, Object>> rounds =
                database.run("CALL approx.refine($query, {randomSeed: 3})", Map.of("query", BY_TIER));
        List<Map<String, Object>> truth = database.run(BY_TIER);

        assertThat(rounds).hasSizeGreaterThan(2);
        double before = 0.4;
        for (Map<String, Object> round : rounds) {
            assertThat((Double) round.get("error")).isLessThanOrEqualTo(before / 2);
            before = (Double) round.get("error");
            assertThat(round.get("exact")).isEqualTo(before == 0);
            assertThat(RunRows.misses((List<Map<String, Object>>) round.get("rows"), truth))
                    .isEmpty();
        }
        assertThat(before).isZero();
    }

    @Test
    void refineComputesNoRoundThatIsNotPulled() {
        // Only the exact round is sure to meet the customer on whom the query fails.
        String query = "MATCH (c:Customer) RETURN c.tier AS tier, avg(c.age + 0 / (c.number - 7)) AS age";
        String refine = "CALL approx.refine($query, {randomSeed: 3}) YIELD exact RETURN exact";
        assertThat(database.run(refine + " LIMIT 1", Map.of("query", query))).containsExactly(Map.of("exact", false));
        assertThatThrownBy(() -> database.run(refine, Map.of("query", query))).hasMessageContaining("by zero");
    }
}
