package approx.delegate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.TestDatabase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Counts and samples of delegated queries on a graph that is too large to sweep, and has one hub. */
@Tag("slow")
class DelegatedSamplingTest {
    private static final int NODES = 120_000;
    private static final int SPOKES = 20_000;

    /** Node i has i % 4 items. */
    private static final String ITEMS = "MATCH (a:Box) UNWIND range(1, a.i % 4) AS item";

    private static final long ITEM_ROWS = NODES / 4 * 6L;

    /** The hub leads, and has a quarter of the rows. */
    private static final String LINKS =
            "MATCH (a:Box) OPTIONAL MATCH (a)-[:LINK]->(b) UNWIND [b.i] AS i" + " WITH * WHERE i IS NOT NULL";

    private static final long LINK_ROWS = NODES / 2 + SPOKES;

    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = new TestDatabase();
        database.run(
                "UNWIND range(0, $n - 1, 2) AS i CALL (i) { CREATE (:Box {i: i})-[:LINK]->(:Box {i: i + 1}) }"
                        + " IN TRANSACTIONS OF 20000 ROWS",
                Map.of("n", NODES));
        database.run(
                "CREATE (hub:Box {i: -4}) WITH hub MATCH (b:Box) WHERE 0 <= b.i < $k CREATE (hub)-[:LINK]->(b)",
                Map.of("k", SPOKES));
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private static double number(Map<?, ?> row, String column) {
        return ((Number) row.get(column)).doubleValue();
    }

    @Test
    void intervalsHoldTheCount() {
        // Each misses with chance 0.01 at most, so 2 or more of 10 miss with chance 0.004.
        for (Map.Entry<String, Long> truth :
                Map.of(ITEMS, ITEM_ROWS, LINKS, LINK_ROWS).entrySet()) {
            int right = 0;
            for (int seed = 0; seed < 10; seed++) {
                Map<String, Object> row = database.row(
                        "CALL approx.count($q, {randomSeed: $seed, relativeError: 0.1})",
                        Map.of("q", truth.getKey(), "seed", seed));
                assertThat(row).containsEntry("exact", false).containsEntry("converged", true);
                assertThat(number(row, "probes")).isLessThan(NODES / 3.0);
                right += number(row, "lower") <= truth.getValue() && truth.getValue() <= number(row, "upper") ? 1 : 0;
            }
            assertThat(right).as(truth.getKey()).isGreaterThanOrEqualTo(9);
        }
    }

    @Test
    void aSmallCliqueThatOwnsMostTrianglesIsFound() {
        // Its 40 nodes are one in 3,000, and own 40 * 39 * 38 triangles. The hub has one for each two spokes.
        database.run("UNWIND range(1, 40) AS k CREATE (a:Ring) WITH collect(a) AS ring"
                + " UNWIND ring AS a UNWIND ring AS b WITH * WHERE a <> b CREATE (a)-[:LINK]->(b)");
        String triangles = "MATCH (a)-[:LINK]->(b)-[:LINK]->(c)<-[:LINK]-(a) UNWIND [1] AS one";
        Map<String, Object> row =
                database.row("CALL approx.count($q, {randomSeed: 1, screening: 'bounded'})", Map.of("q", triangles));

        assertThat(row).containsEntry("converged", true).containsEntry("warnings", List.of());
        assertThat(40.0 * 39 * 38 + SPOKES / 2.0).isBetween(number(row, "lower"), number(row, "upper"));
    }

    @Test
    void runEstimatesALoneCountAsAnInteger() {
        Map<String, Object> row =
                database.row("CALL approx.run($q, {randomSeed: 1})", Map.of("q", ITEMS + " RETURN count(*) AS items"));

        assertThat(row).containsEntry("exact", false).containsEntry("converged", true);
        assertThat((Long) ((Map<?, ?>) row.get("answer")).get("items"))
                .isBetween((long) (0.95 * ITEM_ROWS), (long) (1.06 * ITEM_ROWS));
        assertThat((double) ITEM_ROWS)
                .isBetween(
                        number((Map<?, ?>) row.get("lower"), "items"), number((Map<?, ?>) row.get("upper"), "items"));
    }

    private static Map<Object, Integer> sampled(String call, String query, String column) {
        List<Map<String, Object>> rows = database.run(call, Map.of("q", query));
        assertThat(rows).hasSize(1200).doesNotHaveDuplicates();
        Map<Object, Integer> tally = new HashMap<>();
        rows.forEach(row -> tally.merge(((Map<?, ?>) row.get("answer")).get(column), 1, Integer::sum));
        return tally;
    }

    @Test
    void eachRowIsAsLikelyAsAnyOther() {
        // A share of 1,200 draws has a deviation of at most 17.4; the tolerance is four of those.
        Map<Object, Integer> items =
                sampled("CALL approx.sample($q, 1200, {randomSeed: 1})", ITEMS + " RETURN a.i, item", "item");
        assertThat(items.get(1L)).isBetween(600 - 70, 600 + 70);
        assertThat(items.get(3L)).isBetween(200 - 70, 200 + 70);

        Map<Object, Integer> leaders = sampled(
                "CALL approx.run($q, {randomSeed: 1})", LINKS + " RETURN a.i, i ORDER BY rand() LIMIT 1200", "a.i");
        assertThat(leaders.get(-4L)).isBetween(300 - 70, 300 + 70);
    }

    @Test
    void aStreamEvaluatesOnlyWhatIsPulled() {
        // All rows together would take years.
        String query = "MATCH (a:Box) UNWIND range(1, 1000000000) AS x RETURN a, x";
        assertThat(database.run("CALL approx.enumerate($q) YIELD answer RETURN answer LIMIT 3", Map.of("q", query)))
                .hasSize(3);
        assertThat(database.run("CALL approx.run($q) YIELD answer RETURN answer LIMIT 3", Map.of("q", query)))
                .hasSize(3);
    }
}
