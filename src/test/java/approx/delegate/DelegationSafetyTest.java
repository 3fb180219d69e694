package approx.delegate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Transaction;

/** What Neo4j evaluates for us only reads, obeys the caller's limits, and fails in the caller's words. */
class DelegationSafetyTest {
    static final List<String> CALLS = List.of(
            "CALL approx.run($q, $config)",
            "CALL approx.enumerate($q, 0, 0, $config)",
            "CALL approx.count($q, $config)",
            "CALL approx.sample($q, 1, $config)",
            "MATCH (a:Person {i: 0}) CALL approx.member($q, [a], $config) YIELD member RETURN member");

    /** It would run for years, and gives no row meanwhile. */
    private static final String ENDLESS =
            "MATCH (a:Person) UNWIND range(1, 1000000000) AS x UNWIND range(1, 1000000000) AS y"
                    + " WITH * WHERE x + y + a.i < 0 RETURN a";

    private static SocialGraph graph;

    @BeforeAll
    static void fill() throws KernelException {
        graph = new SocialGraph();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            MATCH (a) UNWIND [1] AS x §SET a.x = x RETURN a                                    | must not write
            MATCH (a) CALL (a) { §CREATE (:Injected) } RETURN a                                | must not write
            MATCH (a) CALL (a) { CALL (a) { §DETACH DELETE a } } RETURN a                      | must not write
            MATCH (a) RETURN COLLECT { §MERGE (b:Injected) RETURN b } AS a                     | must not write
            MATCH (a) UNWIND [1] AS x §\\u0043REATE (:Injected) RETURN a                       | must not write
            MATCH (a) UNWIND [1] AS `x\\u0060 §CREATE (:Injected) RETURN a //`                 | must not write
            MATCH (a) §CALL db.createLabel('Injected') RETURN a                                | must only read
            MATCH (a) CALL () { §CALL db.createLabel('Injected') } RETURN a                    | must only read
            MATCH (a) WHERE EXISTS { §CALL tx.setMetaData({x: 1}) RETURN 1 } RETURN a          | must only read
            MATCH (a) CALL (a) { RETURN 1 AS x } §IN TRANSACTIONS RETURN a                     | IN TRANSACTIONS
            MATCH (a) §LOAD CSV FROM 'file:///rows.csv' AS row RETURN a                        | LOAD CSV
            MATCH (a) CALL () { §LOAD CSV FROM 'file:///rows.csv' AS r RETURN r } RETURN a     | LOAD CSV
            §USE system MATCH (a) RETURN a                                                     | USE
            MATCH (a) CALL () { §USE system RETURN 1 AS x } RETURN a                           | USE
            MATCH (a) UNWIND [1] AS x RETURN a§; CREATE (:Injected)                            | one statement
            §SHOW TRANSACTIONS                                                                 | Only queries that read
            §CREATE INDEX FOR (n:Injected) ON (n.x)                                            | Only queries that read
            §PROFILE MATCH (a) UNWIND [1] AS x RETURN a                                        | PROFILE
            MATCH (a) UNWIND §$missing AS x RETURN a                                           | config.params
            CYPHER 5 /* 😀 */ MATCH (a) UNWIND [1] AS x RETURN §y                              | `y` not defined
            MATCH (a) UNWIND [1] AS x RETURN §other.missing(a)                                 | Unknown function
            CYPHER 25 MATCH (a) §FILTER a.i < 3 RETURN a                                       | has no Cypher 25
            """)
    void isRefusedAtItsPlaceInTheUsersText(String example, String cause) {
        int column = example.codePointCount(0, example.indexOf('§')) + 1;
        for (String call : CALLS) {
            assertThatThrownBy(() -> graph.call(call, "\n" + example.replace("§", ""), Map.of("fallback", "exact")))
                    .hasMessageContainingAll(cause, "(line 2, column " + column + ")")
                    .message()
                    .doesNotContain("approx__", "Exception", "java.");
        }
        assertThat(graph.ofNeo4j("CALL db.labels() YIELD label WHERE label = 'Injected' RETURN label"))
                .isEmpty();
    }

    @ParameterizedTest
    @FieldSource("CALLS")
    void anErrorInARowIsNeo4js(String call) {
        assertThatThrownBy(
                        () -> graph.call(call, "MATCH (a) UNWIND [0] AS x WITH * WHERE a.i / x > 0 RETURN a", Map.of()))
                .hasMessageEndingWith("/ by zero");
    }

    @ParameterizedTest
    @FieldSource("CALLS")
    void theTimeLimitStopsABatch(String call) {
        // The limit leaves time to plan, so that it is the batch that is stopped.
        assertThatThrownBy(() -> {
                    while (true) {
                        graph.call(call, ENDLESS, Map.of("timeLimitMs", 400));
                    }
                })
                .hasMessageContaining("timeLimitMs (400)");
    }

    @Test
    void terminationStopsABatch() throws InterruptedException {
        try (Transaction transaction = graph.database.api().beginTx()) {
            FutureTask<Long> call =
                    new FutureTask<>(() -> transaction.execute("CALL approx.count($q)", Map.of("q", ENDLESS)).stream()
                            .count());
            Thread caller = new Thread(call);
            caller.setDaemon(true);
            caller.start();
            while (!call.isDone()
                    && Arrays.stream(caller.getStackTrace())
                            .noneMatch(frame -> frame.getClassName().equals(CypherRows.class.getName()))) {
                Thread.sleep(10);
            }
            transaction.terminate();
            assertThatThrownBy(() -> call.get(30, TimeUnit.SECONDS)).hasMessageContaining("terminated");
        }
    }

    @ParameterizedTest
    @FieldSource("CALLS")
    void theMemoryLimitStopsABatch(String call) {
        Config settings = graph.database.api().getDependencyResolver().resolveDependency(Config.class);
        settings.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 16L << 20, "test");
        try {
            String query = "MATCH (a:Person) UNWIND range(1, 100000000) AS x WITH a, collect(x) AS xs"
                    + " WHERE size(xs) > 0 RETURN a";
            assertThatThrownBy(() -> graph.call(call, query, Map.of()))
                    .hasMessageContaining("db.memory.transaction.max");
        } finally {
            settings.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 0L, "test");
        }
    }

    @Test
    void aQueryThatCallsItselfIsStopped() {
        String query = "CALL approx.run($q, {params: {q: $q}}) YIELD answer RETURN answer";
        assertThatThrownBy(() -> graph.database.run(query, Map.of("q", query)))
                .hasMessageContaining("approx inside approx");
    }

    @Test
    void theCallersOwnWritesAreSeen() {
        try (Transaction transaction = graph.database.api().beginTx()) {
            transaction.execute("CREATE (:Draft {items: [1, 2]})").close();
            assertThat(transaction
                            .execute(
                                    "CALL approx.count('MATCH (d:Draft) UNWIND d.items AS i') YIELD count RETURN count")
                            .next())
                    .containsEntry("count", 2L);
        }
    }

    @ParameterizedTest
    @CsvSource({"'enumerate($q)'", "'run($q)'"})
    void aWriteBehindAStreamFailsOnlyIfTheQueryReadsIt(String call) {
        Map<String, Object> query = Map.of("q", "MATCH (a:Person)-[:NEXT*]->(b) WHERE b.i >= 0 RETURN a");
        String start = "CALL approx." + call + " YIELD answer WITH answer.a AS a ";
        try (Transaction transaction = graph.database.api().beginTx()) {
            assertThat(transaction
                            .execute(start + "SET a.seen = true RETURN count(*) AS rows", query)
                            .next())
                    .containsEntry("rows", 3 * 45L);
            assertThatThrownBy(() -> transaction
                            .execute(start + "SET a.i = -1 RETURN count(*)", query)
                            .next())
                    .hasStackTraceContaining("Collect the rows before you write");
        }
    }

    @Test
    void hubsCannotBeSkippedByNeo4j() {
        assertThatThrownBy(() ->
                        graph.enumerate("MATCH (a)-[:NEXT*]->(b) RETURN a", Map.of("maxDegree", 3, "onHub", "skip")))
                .hasMessageContaining("onHub");
    }
}
