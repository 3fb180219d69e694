package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** Cypher reads before it writes. A statement that writes behind a stream gets the same rows, or an error. */
class WritesBehindStreamTest {
    private static final String PAIRS = "MATCH (a:Shop)<-[:VISITED]-(c:Customer)-[:VISITED]->(b:Shop)"
            + " WHERE a.open AND b.open RETURN a, b, c, b.open AS was";
    private static final String COLUMNS =
            " YIELD answer WITH answer.a AS a, answer.b AS b, answer.c AS c, answer.was AS was ";
    private static final String ENUMERATE = "CALL approx.enumerate($q, 0, 0)" + COLUMNS;
    private static final String SAMPLE = "CALL approx.sample($q, 100000)" + COLUMNS;
    private static final String SUMMARY = " RETURN count(*) AS rows, count(was) AS known, sum(toInteger(was)) AS sum";
    private static final String FIX = "WITH collect(answer) AS answers UNWIND answers AS answer";
    private static final List<String> EARLIER_WRITES = List.of(
            "CREATE (:Log)",
            "MATCH (s:Shop) SET s.open = true, s.rating = 0.0 / 0.0 CREATE (s)<-[:VISITED]-(:Customer)-[:VISITED]->(s)");
    private static final List<String> CONFLICTING_WRITES = List.of(
            "SET a.open = false",
            "SET a += {open: false}",
            "REMOVE a.open",
            "REMOVE a:Shop",
            "CREATE (c)-[:VISITED]->(a)",
            "MERGE (c)-[:VISITED]->(:Shop {open: true, sid: -1})",
            "DETACH DELETE a",
            "CALL (a) { MATCH (a)<-[v:VISITED]-() DELETE v }");

    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("UNWIND range(0, 19) AS s CREATE (shop:Shop {sid: s, open: true}), (:Note {sid: s})"
                + " WITH collect(shop) AS shops UNWIND range(0, 99) AS i CREATE (c:Customer)"
                + " WITH shops, c, i UNWIND [i % 20, i / 5, i * 7 % 20] AS k"
                + " WITH c, shops[k] AS s CREATE (c)-[:VISITED]->(s)");
    }

    /** Runs statements in one transaction that is rolled back, and gives the rows of the last. */
    private static List<Map<String, Object>> rolledBack(String query, String... statements) {
        try (Transaction transaction = database.api().beginTx()) {
            List<Map<String, Object>> rows = List.of();
            for (String statement : statements) {
                rows = transaction.execute(statement, Map.of("q", query)).stream()
                        .toList();
            }
            return rows;
        }
    }

    /** The rows of a stream with a write behind its first. In one statement, Neo4j's planner may read all rows first. */
    private static long rowsAround(String query, String earlier, String write) {
        try (Transaction transaction = database.api().beginTx()) {
            transaction.execute(earlier).resultAsString();
            try (Result stream = transaction.execute(ENUMERATE + "RETURN a, b, c", Map.of("q", query))) {
                Map<String, Object> first = stream.next();
                transaction
                        .execute("WITH $a AS a, $b AS b, $c AS c " + write, first)
                        .resultAsString();
                return 1 + stream.stream().count();
            }
        }
    }

    private static void assertAsCypher(String earlier, String call, String write) {
        assertThat(rolledBack(PAIRS, earlier, call + write + SUMMARY))
                .isEqualTo(rolledBack(PAIRS, earlier, PAIRS.replace("RETURN", "WITH") + " " + write + SUMMARY));
    }

    static Stream<String> conflictingWrites() {
        return CONFLICTING_WRITES.stream();
    }

    static Stream<Arguments> earlierAndConflictingWrites() {
        return EARLIER_WRITES.stream()
                .flatMap(earlier -> conflictingWrites().map(write -> Arguments.of(earlier, write)));
    }

    @ParameterizedTest
    @MethodSource("conflictingWrites")
    void withoutEarlierWritesTheRowsAreCyphers(String write) {
        assertAsCypher("RETURN 1", ENUMERATE, write);
        assertAsCypher("RETURN 1", SAMPLE, write);
        assertThat(rowsAround(PAIRS, "RETURN 1", write))
                .isEqualTo(database.run(PAIRS).size());
    }

    @ParameterizedTest
    @MethodSource("earlierAndConflictingWrites")
    void afterEarlierWritesAStreamFailsAndItsFixWorks(String earlier, String write) {
        try {
            assertAsCypher(earlier, ENUMERATE, write);
        } catch (QueryExecutionException refused) {
            assertThat(refused).hasMessageContaining(FIX);
        }
        assertThatThrownBy(() -> rowsAround(PAIRS, earlier, write)).hasMessageContaining(FIX);
        assertAsCypher(earlier, ENUMERATE.replace("YIELD answer", "YIELD answer " + FIX), write);
        assertAsCypher(earlier, SAMPLE, write);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SET a.seen = true, c:Seen",
                "REMOVE a.sid",
                "CREATE (a)-[:NEAR {open: true}]->(b)",
                "MERGE (:Log {open: false})",
                "CALL () { MATCH (n:Note) DELETE n }"
            })
    void aWriteThatTheQueryDoesNotReadGoesOn(String write) {
        for (String earlier : EARLIER_WRITES) {
            assertAsCypher(earlier, ENUMERATE, write);
            assertThat(rowsAround(PAIRS, earlier, write))
                    .isEqualTo(rolledBack(PAIRS, earlier, PAIRS).size());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (a:Note) RETURN a | CALL () { MATCH (n:Note) DELETE n }",
                "MATCH (a) RETURN a | CREATE ()",
                "MATCH (a:Shop) WHERE NOT EXISTS { (z) WHERE z.sid = a.sid + 100 } RETURN a | CREATE ({sid: 119})",
                "MATCH (a:Shop) WHERE size(labels(a)) = 1 RETURN a | SET a:Fresh",
                "MATCH (a:Shop) RETURN a, properties(a) | SET a.fresh = 1",
                "MATCH (a:Shop)--() RETURN a | CREATE (a)-[:FRESH]->(a)",
                "MATCH (a:Shop)<-[v:VISITED]-() WHERE v.x IS NULL RETURN a | CALL (a) { MATCH (a)--()-[v]-() SET v.x = 1 }"
            })
    void whatIsReadWithoutANameIsWatchedToo(String queryAndWrite) {
        String[] parts = queryAndWrite.split(" \\| ", -1);
        assertThatThrownBy(() -> rowsAround(parts[0], "CREATE (:Log)", parts[1]))
                .hasMessageContaining(FIX);
    }

    @Test
    void aStreamThatIsCutShortInALargeTransactionStillFails() {
        assertThatThrownBy(() -> rolledBack(
                        PAIRS,
                        "UNWIND range(1, 5000) AS i CREATE (:Log {open: true})",
                        ENUMERATE + "LIMIT 5 SET a.open = false" + SUMMARY))
                .hasStackTraceContaining(FIX);
    }

    @Test
    void aWriteBehindTheLastReadIsHarmless() {
        assertThat(rolledBack(
                        "MATCH (a:Shop {sid: 1}) WHERE a.open RETURN a",
                        "CREATE (:Log)",
                        ENUMERATE + "SET a.open = false RETURN a.sid"))
                .containsExactly(Map.of("a.sid", 1L));
        assertThat(rolledBack(
                        PAIRS,
                        "CREATE (:Log)",
                        ENUMERATE + "LIMIT 5 WITH collect(a) AS all UNWIND all AS a SET a.open = false RETURN a.sid"))
                .hasSize(5);
    }

    @Test
    void batchesInTransactionsOfTheirOwnGetAllRowsOrAWarning() {
        long expected = database.run(PAIRS).size();
        String batches = " WITH answer.a AS a, warnings CALL (a) { SET a.open = false } IN TRANSACTIONS OF 100 ROWS"
                + " RETURN count(*) AS rows, max(warnings) AS warnings";
        String stream = "CALL approx.enumerate($q, 0, 0) YIELD answer, warnings";
        try {
            Map<String, Object> lazily = database.row(stream + batches, Map.of("q", PAIRS));
            assertThat((Long) lazily.get("rows")).isLessThan(expected);
            assertThat(lazily.get("warnings")).asString().contains(FIX);
            database.run("MATCH (s:Shop) SET s.open = true");
            assertThat(database.row(
                            stream
                                    + " WITH collect(answer) AS answers, max(warnings) AS warnings UNWIND answers AS answer"
                                    + batches,
                            Map.of("q", PAIRS)))
                    .isEqualTo(Map.of("rows", expected, "warnings", List.of()));
        } finally {
            database.run("MATCH (s:Shop) SET s.open = true");
        }
    }
}
