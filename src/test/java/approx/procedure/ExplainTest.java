package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** {@code approx.explain} says what the call would do. */
class ExplainTest {
    private static final TestDatabase DATABASE = new TestDatabase();

    @BeforeAll
    static void fill() {
        DATABASE.run("UNWIND range(1, 4000) AS i CREATE (:Order {number: i})-[:PLACED_BY]->(:Customer)");
    }

    @AfterAll
    static void close() {
        DATABASE.close();
    }

    private static Map<String, Object> explain(String query, Map<String, Object> config) {
        return DATABASE.row("CALL approx.explain($query, $config)", Map.of("query", query, "config", config));
    }

    private static void assertExplained(String query, Map<String, Object> config, String preprocessing) {
        assertThat(explain(query, config))
                .containsEntry("preprocessing", preprocessing)
                .containsEntry("warnings", List.of());
    }

    @Test
    void aCypherSentenceIsExplainedAsItIsTested() {
        String placed = "NOT EXISTS { MATCH (o:Order) WHERE NOT (o)-[:PLACED_BY]->(:Customer) }";
        String rare = "EXISTS { MATCH (o:Order) WHERE o.number = -1 }";
        assertExplained("RETURN " + placed, Map.of(), "sampled");
        assertExplained("RETURN " + placed, Map.of("eps", 0), "scan");
        assertExplained("RETURN NOT EXISTS { MATCH (:Customer)-->() }", Map.of(), "constant");
        assertExplained("RETURN " + rare, Map.of(), "scan");
        assertExplained("RETURN " + rare, Map.of("closeness", "edits"), "sampled");
        assertExplained("RETURN " + rare + " OR " + placed, Map.of(), "sampled");
    }

    @Test
    void patienceGrowsWithThePatternUntilTheStreamCannotGiveUp() {
        Map<String, Object> bounded = Map.of("maxDegree", 20, "gamma", 0.1);
        // 4 + ln(1 / 0.01) = 8.6, over gamma, times the 20 rows that a node can lead.
        assertThat(explain("MATCH (a)-->(b) RETURN a, b", bounded))
                .containsEntry("patience", 1_722L)
                .containsEntry("warnings", List.of());
        Map<String, Object> threeHops = explain("MATCH (a)-->()-->()-->(b) RETURN a, b", Map.of("maxDegree", 20));
        assertThat((Long) threeHops.get("patience")).isBetween(60_000_000L, 70_000_000L);
        assertThat(threeHops.get("warnings").toString()).contains("cannot give up", "the 8,000 that it has");
        assertThat(explain("MATCH (a) RETURN a", Map.of("gamma", 0))).containsEntry("patience", null);
    }

    @Test
    void aValueJoinInASentenceIsAScan() {
        String unique = "RETURN NOT EXISTS { MATCH (a:Order), (b:Order) WHERE a.number = b.number AND a <> b }";
        assertThat(explain(unique, Map.of())).containsEntry("preprocessing", "scan");
    }
}
