package approx.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.IndexLostException;
import approx.oracle.Seek;
import approx.oracle.TokenKind;
import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.values.storable.Values;

/** Calls in open transactions beside changes of the schema. {@code -Dapprox.schemaRounds=200} makes it the long run. */
class SchemaChangeTest {
    /** Only tells a call that ends from one that does not. */
    private static final int PATIENCE_SECONDS = 60;

    private static final long NO_LIMIT = Integer.MAX_VALUE;
    private static final long ITEMS = 12_000;
    private static final String TWINS =
            "MATCH (a:Item) WHERE EXISTS { MATCH (z:Item) WHERE z.k = a.k AND z <> a } RETURN a";
    private static final String ENDLESS = "MATCH (a:Item), (b:Item), (c:Item)"
            + " WHERE EXISTS { MATCH (z:Item) WHERE z.k = a.k AND z.k + b.k + c.k < 0 } RETURN a";
    private static final String COUNT = "CALL approx.count($q, {relativeError: 0, concurrency: 2,"
            + " maxProbes: 1000000000000000, timeLimitMs: $limit}) YIELD count RETURN count";
    private static final String STREAM = "CALL approx.enumerate($q, 0, 0) YIELD answer RETURN count(*) AS count";

    private final TestDatabase database = TestDatabase.empty();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @BeforeEach
    void fill() {
        database.run(
                "UNWIND range(0, $last) AS i CREATE (:Item {k: i / 2, u: i, s: 's' + i})", Map.of("last", ITEMS - 1));
        change("CREATE INDEX byK FOR (i:Item) ON (i.k)");
    }

    @AfterEach
    void stopThreads() {
        threads.shutdown();
    }

    private void change(String command) {
        database.run(command);
        database.run("CALL db.awaitIndexes()");
    }

    private static Map<String, Object> run(Transaction transaction, String call, String query, long limit) {
        return transaction.execute(call, Map.of("q", query, "limit", limit)).stream()
                .toList()
                .get(0);
    }

    private <T> T ends(Callable<T> work) throws Exception {
        return threads.submit(work).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    @Test
    void noCallWaitsBehindASchemaChangeThatWaitsForItsTransaction() throws Exception {
        Future<?> change;
        try (Transaction open = database.api().beginTx()) {
            open.execute("MATCH (a:Item {k: 1}) RETURN a").resultAsString();
            change = threads.submit(() -> change("CREATE INDEX FOR (i:Item) ON (i.u)"));
            while (database.run("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'")
                    .isEmpty()) {
                Thread.sleep(10);
            }
            assertThat(ends(() -> run(open, COUNT, TWINS, NO_LIMIT))).containsEntry("count", ITEMS);
            assertThat(ends(() -> run(open, STREAM, TWINS, NO_LIMIT))).containsEntry("count", ITEMS);
            assertThat(ends(() -> run(open, COUNT, ENDLESS, 100))).containsEntry("count", null);
            assertThat(change).isNotDone();
            threads.submit(() -> {
                Thread.sleep(200);
                open.terminate();
                return null;
            });
            assertThatThrownBy(() -> ends(() -> run(open, COUNT, ENDLESS, NO_LIMIT)))
                    .hasMessageContaining("terminated");
        }
        change.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    @Test
    void noCallWaitsForASchemaChangeThatIsNotCommitted() throws Exception {
        try (Transaction changing = database.api().beginTx();
                Transaction open = database.api().beginTx()) {
            changing.schema().indexFor(Label.label("Item")).on("u").create();
            assertThat(ends(() -> run(open, COUNT, TWINS, NO_LIMIT))).containsEntry("count", ITEMS);
        }
    }

    @Test
    void anIndexThatIsDroppedUnderACursorDoesNotEndItInSilence() {
        try (Transaction transaction = database.api().beginTx()) {
            KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
            try (Statement open = kernel.acquireStatement();
                    Graph graph = new KernelGraph(database.api(), kernel)) {
                Seek all = new Seek.Range(graph.token(TokenKind.PROPERTY_KEY, "k"), Values.longValue(0), null);
                IdCursor ids = graph.seek(EntityKind.NODE, graph.token(TokenKind.LABEL, "Item"), List.of(all))
                        .orElseThrow();
                assertThat(ids.next()).isNotEqualTo(IdCursor.END);
                database.run("DROP INDEX byK");
                assertThatThrownBy(() -> {
                            while (ids.next() != IdCursor.END) {
                                graph.guard().check();
                            }
                        })
                        .isInstanceOf(IndexLostException.class);
            }
        }
    }

    @Test
    @Tag("slow")
    void resultsStayRightWhileIndexesAndConstraintsComeAndGo() throws Exception {
        AtomicBoolean changing = new AtomicBoolean(true);
        List<Future<?>> readers = new ArrayList<>();
        for (String call : List.of(COUNT, STREAM)) {
            readers.add(threads.submit(() -> {
                try (Transaction open = database.api().beginTx()) {
                    while (changing.get()) {
                        assertThat(run(open, call, TWINS, NO_LIMIT)).containsEntry("count", ITEMS);
                        assertThat(run(open, call, "MATCH (a:Item) WHERE a.u >= 2000 RETURN a", NO_LIMIT))
                                .containsEntry("count", ITEMS - 2000);
                        assertThat(run(open, call, "MATCH (a:Item) WHERE a.s ENDS WITH '7' RETURN a", NO_LIMIT))
                                .containsEntry("count", ITEMS / 10);
                        assertThat(run(open, COUNT, ENDLESS, 20)).containsEntry("count", null);
                    }
                }
            }));
        }
        try {
            for (int round = Integer.getInteger("approx.schemaRounds", 1); round > 0; round--) {
                for (String command : List.of(
                        "CREATE CONSTRAINT uniqueU FOR (i:Item) REQUIRE i.u IS UNIQUE",
                        "CREATE TEXT INDEX byS FOR (i:Item) ON (i.s)",
                        "DROP INDEX byK",
                        "CREATE INDEX byK FOR (i:Item) ON (i.k)",
                        "DROP CONSTRAINT uniqueU",
                        "DROP INDEX byS")) {
                    threads.submit(() -> change(command)).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
                }
            }
        } finally {
            changing.set(false);
        }
        for (Future<?> reader : readers) {
            reader.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        }
    }
}
