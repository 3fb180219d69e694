package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/** What the Java driver sees of a stream. Its query has 10^14 rows, so it never ends by itself. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamingIT {
    private static final Map<String, Object> ENDLESS =
            Map.of("query", "MATCH (a:Person), (b:Person), (c) WHERE a.age * b.age <> coalesce(c.age, 0) RETURN *");
    private static final String STREAM = "CALL approx.enumerate($query) YIELD answer RETURN answer";

    /** Gives no row until it ends, so only the plugin's own checks can stop it. */
    private static final String SILENT =
            "CALL approx.count($query, {relativeError: 0, concurrency: 2, maxProbes: 1000000000000000})";

    private static final int FETCH = 10;
    private static final SessionConfig SMALL_FETCH =
            SessionConfig.builder().withFetchSize(FETCH).build();
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        // With tracking, a cursor that is left open fails its transaction.
        server = Fixtures.people(Distribution.chosen(), "streaming")
                .set("internal.dbms.debug.track_cursor_close", "true")
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static List<Record> calls() {
        return server.rows(
                "SHOW TRANSACTIONS YIELD transactionId, currentQuery, pageHits"
                        + " WHERE currentQuery STARTS WITH 'CALL approx' RETURN *",
                Map.of());
    }

    private static long pageHits() {
        return calls().get(0).get("pageHits").asLong();
    }

    private static void awaitCalls(int count) {
        await().atMost(PATIENCE).until(() -> calls().size() == count);
    }

    private static void read(Result result, int rows) {
        for (int row = 0; row < rows; row++) {
            result.next();
        }
    }

    @Test
    void aRoundArrivesBeforeTheNextIsComputed() {
        Map<String, Object> grouped =
                Map.of("query", "MATCH (a:Person), (b:Person) RETURN (a.age + b.age) % 4 AS key, count(*) AS n");
        String refine =
                "CALL approx.refine($query, {relativeError: 0.1, randomSeed: 1, concurrency: 1}) YIELD exact RETURN exact";
        String hits = "SHOW TRANSACTIONS YIELD metaData, pageHits WHERE metaData.rounds RETURN pageHits";
        TransactionConfig marked =
                TransactionConfig.builder().withMetadata(Map.of("rounds", true)).build();
        try (Session session =
                server.driver().session(SessionConfig.builder().withFetchSize(1).build())) {
            long ofOneRound;
            try (Transaction transaction = session.beginTransaction(marked)) {
                transaction.run(refine + " LIMIT 1", grouped).list();
                ofOneRound = server.number(hits, Map.of());
            }
            Result rounds = session.run(refine, grouped, marked);
            // The driver asks for the next row as soon as it has handed one over, which peek() does not do.
            assertThat(rounds.peek().get("exact").asBoolean()).isFalse();
            // With the second round there would be four times the draws.
            assertThat(server.number(hits, Map.of())).isLessThan(2 * ofOneRound);
            read(rounds, 2);
            assertThat(server.number(hits, Map.of())).isGreaterThan(2 * ofOneRound);
        }
        awaitCalls(0);
    }

    @Test
    void rowsAreComputedAsTheyArePulled() {
        try (Session session = server.driver().session(SMALL_FETCH)) {
            Result result = session.run(STREAM, ENDLESS);
            read(result, FETCH);
            long early = pageHits();
            read(result, 2000 * FETCH);
            // 2,000 times the rows; the factor leaves room for the look-ahead and for compiling the query.
            assertThat(pageHits()).isGreaterThan(10 * early);
        }
        awaitCalls(0);
    }

    @Test
    void discardingTheRestFreesTheStream() {
        try (Session session = server.driver().session(SMALL_FETCH)) {
            Result result = session.run(STREAM, ENDLESS);
            read(result, FETCH);
            assertThat(calls()).hasSize(1);
            result.consume();
            awaitCalls(0);
        }
    }

    @Test
    void aDroppedConnectionFreesAWaitingStream() throws Exception {
        try (Relay relay = new Relay(server.boltPort());
                Driver driver = Server.connect(relay.port())) {
            read(driver.session(SMALL_FETCH).run(STREAM, ENDLESS), FETCH);
            assertThat(calls()).hasSize(1);
            relay.cut();
            awaitCalls(0);
        }
    }

    @Test
    void aDroppedConnectionStopsABusyCall() throws Exception {
        try (Relay relay = new Relay(server.boltPort());
                Driver driver = Server.connect(relay.port())) {
            CompletableFuture<?> call = beginSilentCall(driver);
            relay.cut();
            awaitCalls(0);
            assertThatThrownBy(call::join).hasCauseInstanceOf(Neo4jException.class);
        }
    }

    @Test
    void terminatingTheTransactionStopsABusyCall() {
        CompletableFuture<?> call = beginSilentCall(server.driver());
        server.rows("TERMINATE TRANSACTION $id", Map.of("id", calls().get(0).get("transactionId")));
        assertThatThrownBy(call::join).hasMessageContaining("terminated");
        awaitCalls(0);
    }

    @Test
    void aTimeOutStopsABusyCall() {
        TransactionConfig brief =
                TransactionConfig.builder().withTimeout(Duration.ofSeconds(1)).build();
        try (Session session = server.driver().session()) {
            assertThatThrownBy(() -> session.run(SILENT, ENDLESS, brief).list()).hasMessageContaining("timeout");
        }
        awaitCalls(0);
    }

    private static CompletableFuture<?> beginSilentCall(Driver driver) {
        CompletableFuture<?> call = CompletableFuture.runAsync(() -> {
            try (Session session = driver.session()) {
                session.run(SILENT, ENDLESS).list();
            }
        });
        awaitCalls(1);
        await().atMost(PATIENCE).until(() -> pageHits() > 0);
        return call;
    }
}
