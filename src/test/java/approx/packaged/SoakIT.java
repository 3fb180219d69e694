package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;

/**
 * Sixteen clients make every kind of call on a heap of 512 MB, while others write, change indexes and terminate calls.
 * The writers leave the people alone, so each result is known. {@code -Dapprox.soakSeconds=600} makes it the long run.
 */
@Tag("slow")
class SoakIT {
    /** Only tells a call that ends from one that does not. */
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final int CLIENTS = 16;
    private static final int PEOPLE = 10_000;
    private static final TransactionConfig EXPENDABLE =
            TransactionConfig.builder().withMetadata(Map.of("expendable", true)).build();

    private static final String PAIRS = "MATCH (a:Person)-[:KNOWS]->(b) WHERE a.age < b.age ";
    private static final String FEW = "MATCH (a:Person) WHERE a.age = 7 OPTIONAL MATCH (a)-[:KNOWS]->(b {age: 8}) ";
    private static final String UNWOUND = "MATCH (a:Person) UNWIND range(1, a.age % 3) AS k ";
    private static final String TWINS = "MATCH (a:Person) WHERE EXISTS { (z:Person) WHERE z.i = a.i + 9000 } ";
    private static final Map<String, Object> QUERIES = Map.of(
            "pairs", PAIRS + "RETURN a, b",
            "few", FEW + "RETURN a.i AS a, b.i AS b",
            "unwound", UNWOUND + "RETURN a.i AS a, k",
            "twins", TWINS + "RETURN a",
            "groups", PAIRS + "RETURN a.age % 2 AS odd, count(*) AS n",
            "endless", "MATCH (a:Person), (b:Person), (c:Person) WHERE a.i + b.i + c.i < 0 RETURN a");

    /** At this confidence, the long run's intervals all hold but for a chance below one in 10,000. */
    private static final String SURE = "confidence: 0.999999999";

    /**
     * A call that gives one value, and plain Cypher that gives the same. No call has a pattern on Person outside approx:
     * beside changes of its indexes, Neo4j can deadlock on such a statement by itself.
     */
    private record Check(String call, String plain) {
        /** Neo4j can fail a plan of its own whose index is dropped meanwhile. Our own seeks must not. */
        boolean metNeo4jsIndexRace(Neo4jException failure) {
            return call.matches(".*approx.(run|refine).*")
                    && String.valueOf(failure.getMessage())
                            .matches("(?s)(Index is still populating|No index was found).*");
        }
    }

    private static final List<Check> CHECKS = List.of(
            new Check("CALL approx.enumerate($pairs) YIELD answer RETURN sum(answer.b.i)", PAIRS + "RETURN sum(b.i)"),
            new Check(
                    "CALL approx.enumerate($few, 0, 0) YIELD cursor WITH cursor SKIP 9 LIMIT 1"
                            + " CALL approx.enumerate($few, 0, 0, {after: cursor}) YIELD answer RETURN count(*) + 10",
                    FEW + "RETURN count(*)"),
            new Check(
                    "CALL approx.enumerate($unwound, 0, 0) YIELD answer RETURN sum(answer.a * answer.k)",
                    UNWOUND + "RETURN sum(a.i * k)"),
            new Check(
                    "CALL approx.count($twins, {relativeError: 0, eps: 0, concurrency: 2}) YIELD count RETURN count",
                    "MATCH (a:Person) WHERE a.i >= 9000 RETURN count(*)"),
            new Check(
                    "UNWIND range(0, 2) AS part CALL approx.count($pairs, {relativeError: 0, partition: part,"
                            + " partitions: 3}) YIELD count RETURN sum(count)",
                    PAIRS + "RETURN count(*)"),
            new Check(
                    "CALL approx.count($pairs, {relativeError: 0.3, " + SURE + "}) YIELD lower, upper"
                            + " RETURN lower <= $pairsCount <= upper",
                    "RETURN true"),
            new Check(
                    "CALL approx.count($unwound, {relativeError: 0.3, " + SURE + "}) YIELD lower, upper"
                            + " RETURN lower <= $unwoundCount <= upper",
                    "RETURN true"),
            new Check(
                    "CALL approx.count($endless, {timeLimitMs: 200}) YIELD lower, converged RETURN [lower, converged]",
                    "RETURN [0.0, false]"),
            new Check(
                    "CALL approx.sample($pairs, 200) YIELD answer CALL approx.member($pairs, answer) YIELD member"
                            + " WHERE member AND answer.a.age < answer.b.age RETURN count(*)",
                    "RETURN 200"),
            new Check(
                    "CALL approx.sample($unwound, 50) YIELD answer CALL approx.member($unwound, answer) YIELD member"
                            + " WHERE member RETURN count(DISTINCT answer)",
                    "RETURN 50"),
            new Check(
                    "CALL approx.run($groups, {relativeError: 0}) YIELD answer RETURN sum(answer.n * (1 + answer.odd))",
                    PAIRS + "RETURN sum(1 + a.age % 2)"),
            new Check(
                    "CALL approx.test('RETURN NOT EXISTS { (a:Person) WHERE a.age > 40 }') YIELD holds RETURN holds",
                    "RETURN false"),
            new Check(
                    "CALL approx.refine($groups, {" + SURE
                            + "}) YIELD rows, exact WHERE exact RETURN reduce(n = 0, row IN rows | n + row.answer.n)",
                    PAIRS + "RETURN count(*)"),
            new Check(
                    "CALL approx.schema({labels: ['Person'], lambda: 0.1}) YIELD name, count, properties WHERE name = 'Person' RETURN [count, size(properties)]",
                    "RETURN [" + PEOPLE + ", 2]"),
            new Check("CALL approx.explain($unwound) YIELD evaluation RETURN evaluation", "RETURN 'delegated'"),
            new Check("CALL approx.degrees({exact: true}) YIELD largestSeen RETURN largestSeen", "RETURN 6"),
            new Check(
                    "CALL approx.types(1, {lambda: 0.2}) YIELD frequency RETURN round(sum(frequency), 6)",
                    "RETURN 1.0"),
            new Check(
                    "MATCH (a), (b) WHERE elementId(a) = $first AND elementId(b) = $second"
                            + " RETURN approx.sphere(approx.typeOf([a], 1), [b])",
                    "RETURN true"));

    private final Map<String, Object> parameters = new HashMap<>(QUERIES);
    private final Set<Check> passed = ConcurrentHashMap.newKeySet();
    private final AtomicLong terminated = new AtomicLong();
    private volatile boolean stopping;

    @Test
    void resultsStayRightAndNothingIsLeftBehind(@TempDir Path folder) throws Exception {
        // With tracking, a cursor that is left open fails its transaction.
        try (Server server = Fixtures.empty(Distribution.chosen(), "soak")
                .plugin(Fixtures.pluginOf(HeldResources.class, folder))
                .set(Home.UNRESTRICTED, "approx.*,test.*")
                .set("internal.dbms.debug.track_cursor_close", "true")
                .start()) {
            server.rows(
                    "UNWIND range(0, $n - 1) AS i CREATE (a:Person {i: i, age: i * i % 53}) WITH collect(a) AS all"
                            + " UNWIND all AS a UNWIND [1, 10, 100] AS step WITH a, all[(a.i + step) % $n] AS b"
                            + " CREATE (a)-[:KNOWS]->(b)",
                    Map.of("n", PEOPLE));
            parameters.put("pairsCount", value(server, PAIRS + "RETURN count(*)"));
            parameters.put("unwoundCount", value(server, UNWOUND + "RETURN count(*)"));
            parameters.put("first", value(server, "MATCH (a:Person {i: 1}) RETURN elementId(a)"));
            parameters.put("second", value(server, "MATCH (a:Person {i: 2}) RETURN elementId(a)"));
            List<Object> expected =
                    CHECKS.stream().map(check -> value(server, check.plain())).toList();
            Object before = value(server, "RETURN test.held()");
            run(server, expected);
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(value(server, "RETURN test.held()"))
                            .as("threads and charged bytes")
                            .isEqualTo(before));
            assertThat(server.rows("SHOW TRANSACTIONS", Map.of())).hasSize(1);
        }
    }

    private static Object value(Server server, String query) {
        return server.row(query, Map.of()).get(0).asObject();
    }

    private void run(Server server, List<Object> expected) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> running = new ArrayList<>();
        for (int client = 0; client < CLIENTS; client++) {
            running.add(repeat(threads, client, 0, random -> call(server, expected, random)));
        }
        running.add(repeat(threads, -1, 50, random -> write(server, 1, random)));
        running.add(repeat(threads, -2, 50, random -> write(server, 2, random)));
        running.add(repeat(threads, -3, 500, random -> changeIndexes(server, random)));
        running.add(repeat(threads, -4, 700, random -> terminateExpendable(server)));
        Duration length = Duration.ofSeconds(Long.getLong("approx.soakSeconds", 10));
        long end = System.nanoTime() + length.toNanos();
        try {
            await().atMost(length.plus(PATIENCE))
                    .until(() -> running.stream().anyMatch(Future::isDone)
                            || (System.nanoTime() > end && passed.size() == CHECKS.size() && terminated.get() > 0));
        } finally {
            stopping = true;
            threads.shutdown();
        }
        for (Future<?> task : running) {
            task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }
    }

    private Future<?> repeat(ExecutorService threads, long seed, long pauseMillis, Consumer<Random> step) {
        Random random = new Random(Long.reverse(seed) >>> 40);
        return threads.submit(() -> {
            while (!stopping) {
                step.accept(random);
                Thread.sleep(pauseMillis);
            }
            return null;
        });
    }

    private void call(Server server, List<Object> expected, Random random) {
        int index = random.nextInt(CHECKS.size());
        Check check = CHECKS.get(index);
        boolean expendable = random.nextInt(4) == 0;
        try (Session session = server.driver().session()) {
            Object result = session.run(check.call(), parameters, expendable ? EXPENDABLE : TransactionConfig.empty())
                    .single()
                    .get(0)
                    .asObject();
            assertThat(result).as(check.call()).isEqualTo(expected.get(index));
            passed.add(check);
        } catch (Neo4jException failure) {
            if (check.metNeo4jsIndexRace(failure) || gaveWayInADeadlock(failure)) {
                return;
            }
            if (!expendable || !String.valueOf(failure.getMessage()).contains("terminated")) {
                throw new AssertionError(check.call(), failure);
            }
            terminated.incrementAndGet();
        }
    }

    /** The documented end of a deadlock with a change of the schema. SchemaDeadlockIT holds when it may come. */
    private static boolean gaveWayInADeadlock(Neo4jException failure) {
        return failure instanceof TransientException
                && String.valueOf(failure.getMessage()).contains("ended to break a deadlock");
    }

    private static void write(Server server, int writer, Random random) {
        server.rows(
                "CALL () { MATCH (old:Passing {writer: $writer}) DETACH DELETE old }"
                        + " UNWIND range(1, $size) AS i CREATE (:Passing {writer: $writer})-[:PASSES]->(:Passing {writer: $writer})",
                Map.of("writer", writer, "size", random.nextInt(100)));
    }

    private static void changeIndexes(Server server, Random random) {
        String key = random.nextBoolean() ? "i" : "age";
        server.rows(
                random.nextBoolean()
                        ? "CREATE INDEX " + key + " IF NOT EXISTS FOR (a:Person) ON (a." + key + ")"
                        : "DROP INDEX " + key + " IF EXISTS",
                Map.of());
    }

    private static void terminateExpendable(Server server) {
        server.rows(
                "SHOW TRANSACTIONS YIELD transactionId, metaData WHERE metaData.expendable"
                        + " TERMINATE TRANSACTION transactionId YIELD message RETURN message",
                Map.of());
    }
}
