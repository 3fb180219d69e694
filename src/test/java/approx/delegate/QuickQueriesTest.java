package approx.delegate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Handing a small query to Neo4j changes its time, and nothing else. */
class QuickQueriesTest {
    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("UNWIND range(1, 400) AS i CREATE (:Item {key: i, kind: i % 2})");
        database.run("CALL db.prepareForReplanning()");
    }

    private static Map<String, Object> count(String query) {
        return database.row("CALL approx.count($query, {params: {p: 5}})", Map.of("query", query));
    }

    @Test
    void aCountFromAKeyProbesNothing() {
        assertThat(count("MATCH (a:Item {key: $p}) RETURN count(*)"))
                .containsEntry("count", 1L)
                .containsEntry("probes", 0L);
    }

    @Test
    void aCountThatOnlyNeo4jsTypeCheckRejectsStaysWithOurEngine() {
        String query =
                "MATCH (a:Item {key: $p}) WHERE CASE WHEN a.kind = 1 THEN true ELSE size($p) > a.key END RETURN a";
        assertThatThrownBy(() -> database.run(query, Map.of("p", 5))).hasMessageContaining("Type mismatch");
        assertThat(count(query)).containsEntry("count", 1L);
    }

    @Test
    void smallGroupsAreExactHoweverRoughTheyMayBe() {
        String query = "MATCH (a:Item) RETURN a.kind AS kind, count(*) AS n ORDER BY kind";
        assertThat(database.run("CALL approx.run($query, {relativeError: 0.9})", Map.of("query", query)))
                .allMatch(row -> row.get("exact").equals(true))
                .extracting(row -> row.get("answer"))
                .isEqualTo(database.run(query));
    }
}
