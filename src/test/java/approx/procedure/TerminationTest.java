package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.execute.Workers;
import approx.support.TestDatabase;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.graphdb.Transaction;

/**
 * Each call here would run for hours, and is ended once a thread is seen inside the phase under test. The regular
 * expression, the list and the cached hub read nothing, so without the guard nothing would stop them.
 */
class TerminationTest {
    /** Only tells a call that stops from one that does not. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final String REGEX = "MATCH (a:Hub) WHERE a.text =~ '(.*a){25}' RETURN a";
    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run(
                "CREATE (hub:Hub {text: $text}) WITH hub UNWIND range(1, 9000) AS i CREATE (hub)-[:R]->(:Leaf {i: i})",
                Map.of("text", "a".repeat(60) + "b"));
    }

    static Stream<Arguments> endlessCalls() {
        String enumerate = "CALL approx.enumerate($q, 0, 0)";
        String exactly = "CALL approx.count($q, {relativeError: 0, maxProbes: 1000000000000000, concurrency: 2})";
        String stars = "MATCH (h:Hub)-->(a), (h)-->(b), (h)-->(c), (h)-->(d) WHERE a.i + b.i + c.i + d.i < 0 RETURN a";
        return Stream.of(
                Arguments.of("Regex", enumerate, REGEX),
                Arguments.of(
                        "TermCompiler",
                        enumerate,
                        "MATCH (a:Hub) WHERE reduce(s = id(a), x IN range(1, 99999) | reduce(t = s, y IN range(1, 99999)"
                                + " | reduce(u = t, z IN range(1, 99999) | u))) < 0 RETURN a"),
                Arguments.of("ExpandStep", enumerate, stars),
                Arguments.of(
                        "ScanStep",
                        "CALL approx.test($q)",
                        "RETURN EXISTS { (a), (b), (c) WHERE a.i + b.i + c.i < 0 }"),
                Arguments.of("Estimator", "CALL approx.sample($q, 1, {maxProbes: 1000000000000000})", stars),
                Arguments.of("Workers$Round", exactly, "MATCH (a), (b), (c) WHERE a.i + b.i + c.i < 0 RETURN a"));
    }

    private static boolean anyThread(Predicate<Thread> which, String inside) {
        return Thread.getAllStackTraces().entrySet().stream()
                .anyMatch(entry -> which.test(entry.getKey())
                        && Arrays.stream(entry.getValue())
                                .anyMatch(frame -> frame.getClassName().startsWith("approx.")
                                        && frame.getClassName().contains(inside)));
    }

    private static void assertStops(Transaction transaction, String call, String query, String phase, Runnable stop)
            throws InterruptedException {
        FutureTask<List<?>> task = new FutureTask<>(() -> {
            try (transaction) {
                return transaction.execute(call, Map.of("q", query)).stream().toList();
            }
        });
        Thread caller = new Thread(task);
        caller.setDaemon(true);
        caller.start();
        Predicate<Thread> worker = thread -> thread.getName().equals(Workers.THREAD_NAME);
        while (!task.isDone() && !anyThread(phase.startsWith("Workers") ? worker : caller::equals, phase)) {
            Thread.sleep(10);
        }
        stop.run();
        assertThatThrownBy(() -> task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isInstanceOf(ExecutionException.class)
                .hasMessageContaining("terminated");
        assertThat(anyThread(worker, "Prober")).isFalse();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("endlessCalls")
    void terminateTransactionStopsEachPhase(String phase, String call, String query) throws InterruptedException {
        assertStops(
                database.api().beginTx(),
                call,
                query,
                phase,
                () -> database.run(
                        "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE currentQuery = $call"
                                + " TERMINATE TRANSACTION transactionId YIELD message RETURN message",
                        Map.of("call", call)));
    }

    @Test
    void aTransactionTimeOutStopsACall() throws InterruptedException {
        assertStops(
                database.api().beginTx(500, TimeUnit.MILLISECONDS), "CALL approx.count($q)", REGEX, "Regex", () -> {});
    }
}
