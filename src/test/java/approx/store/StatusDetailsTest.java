package approx.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;

/** Each call here would run for hours. A second connection reads its progress, and then ends it. */
class StatusDetailsTest {
    /** Only tells progress that shows from progress that does not. */
    private static final int PATIENCE_SECONDS = 60;

    private static final String SLOW = "MATCH (a), (b), (c) WHERE (a.i + b.i + c.i) % 100 = 0 RETURN a";
    private static final String EMPTY = "MATCH (a), (b), (c) WHERE a.i + b.i + c.i < 0 RETURN a";

    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        // In a shared store the first ids may be unused, and the sweep would pass 81 million candidates for each.
        database = new TestDatabase();
        database.run("UNWIND range(1, 9000) AS i CREATE ({i: i})");
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private static Transaction begin() {
        return database.api().beginTx(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    private static List<String> details() {
        return database.run("SHOW TRANSACTIONS YIELD statusDetails WHERE statusDetails <> ''").stream()
                .map(row -> (String) row.get("statusDetails"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    count($slow, {relativeError: 0.0002, maxProbes: $many}) | sampling, [1-9]\\d* probes, between 7\\d{9} and 7\\d{9}
                    count($slow, {relativeError: 0, maxProbes: $many}) | sweeping, \\d+\\.\\d% done, [1-9]\\d* probes, between [1-9]\\d* and Infinity
                    enumerate($empty, 0, 0) | sweeping, \\d+\\.\\d% done, [1-9]\\d* probes, 0 rows so far
                    sample($empty, 5, {maxProbes: $many}) | sampling, [1-9]\\d* probes, 0 of 5 rows
                    test('RETURN EXISTS { (a), (b), (c) WHERE a.i + b.i + c.i < 0 }') | testing the sentence
                    """)
    void aLongCallShowsItsProgress(String call, String progress) throws InterruptedException {
        String expected = "approx." + call.substring(0, call.indexOf('(')) + ": " + progress;
        Transaction transaction = begin();
        CompletableFuture<Void> running = CompletableFuture.runAsync(() -> {
            try (transaction) {
                transaction
                        .execute("CALL approx." + call, Map.of("slow", SLOW, "empty", EMPTY, "many", 1L << 50))
                        .resultAsString();
            }
        });
        List<String> seen = List.of();
        while (!running.isDone() && seen.stream().noneMatch(line -> line.matches(expected))) {
            Thread.sleep(20);
            List<String> now = details();
            seen = now.isEmpty() ? seen : now;
        }
        transaction.terminate();
        assertThatThrownBy(running::join).hasMessageContaining("terminated");
        assertThat(seen).singleElement().asString().matches(expected);
    }

    @Test
    void theProgressEndsWithTheCallAndNotWithItsTransaction() {
        try (Transaction transaction = begin()) {
            transaction
                    .execute("CALL approx.count($q, {timeLimitMs: 300})", Map.of("q", EMPTY))
                    .resultAsString();
            assertThat(details()).isEmpty();
        }
    }
}
