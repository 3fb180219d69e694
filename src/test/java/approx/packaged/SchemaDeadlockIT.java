package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.TransientException;

/**
 * An open transaction holds a schema lock, DROP INDEX waits for it, and another client waits behind that in the middle of
 * planning a query. Then the open transaction passes that same query to approx.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SchemaDeadlockIT {
    private static final long ITEMS = 100;
    private static final String TWICE = "MATCH (a:Item) WHERE a.k >= 0 UNWIND [1, 2] AS copy RETURN a, copy";
    private static final String RUN = "CALL approx.run($query) YIELD answer RETURN count(*)";

    private static Server server;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private Session session;
    private Transaction open;

    @BeforeAll
    static void start() throws Exception {
        server = Fixtures.empty(Distribution.chosen(), "schema-deadlock").start();
        server.rows("UNWIND range(1, $items) AS k CREATE (:Item {k: k})", Map.of("items", ITEMS));
        server.rows("CREATE INDEX FOR (a:Item) ON (a.k)", Map.of());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void makeAnIndexToDrop() {
        server.rows("CREATE INDEX dropped IF NOT EXISTS FOR (a:Item) ON (a.other)", Map.of());
        server.rows("CALL db.awaitIndexes()", Map.of());
        session = server.driver().session();
        open = session.beginTransaction();
    }

    @AfterEach
    void disconnect() {
        session.close();
        threads.shutdown();
    }

    private Future<Integer> blocked(String statement, int blockedThen) {
        Future<Integer> rows =
                threads.submit(() -> server.rows(statement, Map.of()).size());
        await().atMost(Duration.ofSeconds(30))
                .until(() -> server.rows(
                                        "SHOW TRANSACTIONS YIELD currentQueryStatus AS status WHERE status = 'waiting'",
                                        Map.of())
                                .size()
                        == blockedThen);
        return rows;
    }

    private Future<Integer> lockAndDrop(Transaction holder) {
        holder.run("MATCH (a:Item {k: 1}) RETURN a").consume();
        return blocked("DROP INDEX dropped", 1);
    }

    private long rows(String call, String query) {
        return open.run(call, Map.of("query", query)).single().get(0).asLong();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                RUN,
                "CALL approx.refine($query) YIELD rows RETURN max(size(rows))",
                "CALL approx.enumerate($query, 0, 0) YIELD answer RETURN count(*)",
                "CALL approx.sample($query, 1000) YIELD answer RETURN count(*)",
                "CALL approx.count($query, {relativeError: 0}) YIELD count RETURN count"
            })
    void justAfterAChangeACallPlansForItself(String call) throws Exception {
        Future<Integer> drop = lockAndDrop(open);
        Future<Integer> plain = blocked(TWICE, 2);
        assertThat(rows(call, TWICE)).isEqualTo(2 * ITEMS);
        assertThat(drop).isNotDone();
        open.commit();
        drop.get();
        assertThat(plain.get()).isEqualTo(2 * ITEMS);
    }

    @Test
    void aCallThatDoesWaitGivesWayWithTheStatusOfADeadlock() throws Exception {
        Future<Integer> drop = lockAndDrop(open);
        Future<Integer> plain = blocked(TWICE, 2);
        assertThatThrownBy(() -> rows(RUN, "CYPHER replan=default " + TWICE))
                .isInstanceOfSatisfying(
                        TransientException.class,
                        failure -> assertThat(failure.code()).endsWith("DeadlockDetected"))
                .hasMessageContaining("Run the transaction again");
        drop.get();
        assertThat(plain.get()).isEqualTo(2 * ITEMS);
    }

    @Test
    void aCallThatHoldsUpNobodyWaitsAsPlainCypherDoes() throws Exception {
        try (Session other = server.driver().session();
                Transaction holder = other.beginTransaction()) {
            Future<Integer> drop = lockAndDrop(holder);
            Future<Integer> plain = blocked(TWICE, 2);
            Future<Long> call = threads.submit(() -> rows(RUN, "CYPHER replan=default " + TWICE));
            await().during(Duration.ofSeconds(3)).until(() -> !call.isDone());
            holder.commit();
            drop.get();
            assertThat(plain.get()).isEqualTo(2 * ITEMS);
            assertThat(call.get()).isEqualTo(2 * ITEMS);
        }
    }
}
