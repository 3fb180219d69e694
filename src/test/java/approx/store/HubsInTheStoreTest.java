package approx.store;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.DenseNodes;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Hubs are met where the store gives no fast degrees, and a cached screening does not outlive a new one. */
@Tag("slow")
class HubsInTheStoreTest {
    private static final String RING = "UNWIND range(0, 49999) AS i CREATE (n:N {i: i}) WITH collect(n) AS nodes"
            + " UNWIND range(0, 49999) AS i WITH nodes[i] AS a, nodes[(i + 1) % 50000] AS b CREATE (a)-[:R]->(b)";
    private static final String HUBS =
            "UNWIND range(0, 2) AS h CREATE (hub:N) WITH h, hub MATCH (n:N) WHERE n.i % 10 = h CREATE (hub)-[:R]->(n)";
    private static final String ONE_HOP = "MATCH (a)-[:R]->(b) WHERE b.i >= 0";
    private static final String TWO_IN = "MATCH (a)-[:R]->(b)<-[:R]-(c)";

    private static Map<String, Object> count(Transaction transaction, String query, Map<String, Object> config) {
        return transaction
                .execute("CALL approx.count($query, $config)", Map.of("query", query, "config", config))
                .stream()
                .toList()
                .get(0);
    }

    private static void assertSampledRight(Transaction transaction) {
        int missed = 0;
        for (int seed = 0; seed < 5; seed++) {
            Map<String, Object> row = count(transaction, ONE_HOP, Map.of("randomSeed", seed));
            assertThat(row).containsEntry("converged", true).containsEntry("exact", false);
            missed += (double) row.get("lower") <= 65_000 && 65_000 <= (double) row.get("upper") ? 0 : 1;
        }
        // At 99%, two or more of five intervals miss with probability 0.001.
        assertThat(missed).isLessThan(2);
    }

    @Test
    void underARaisedGroupingThresholdAndUnderARestrictedRole() {
        try (TestDatabase database = new TestDatabase(Map.of(GraphDatabaseSettings.dense_node_threshold, 1_000_000))) {
            database.run(RING);
            database.run(HUBS);
            try (Transaction transaction = database.api().beginTx()) {
                assertSampledRight(transaction);
            }
        }
        TestDatabase database = TestDatabase.empty();
        database.run("CREATE (:Secret)");
        database.run(RING);
        database.run(HUBS);
        try (Transaction transaction = database.api().beginTx()) {
            RestrictedRoleTest.restrict(transaction);
            assertSampledRight(transaction);
        }
    }

    @Test
    void aStructureThatReplacesAsManyRelationshipsIsSeen() {
        TestDatabase database = TestDatabase.empty();
        database.run(RING);
        database.run("MATCH (a:N)-->()-->(b) CREATE (a)-[:R]->(b)");
        Map<String, Object> loose = Map.of("relativeError", 0.2);
        Map<String, Object> before = database.inTransaction(transaction -> count(transaction, TWO_IN, loose));
        assertThat(before).containsEntry("exact", false);

        database.run("MATCH (a:N)-[r]->() WHERE a.i < 300 DELETE r");
        database.run("MATCH (a:N {i: 1000}), (b:N {i: 2000}) UNWIND range(1, 600) AS i CREATE (a)-[:R]->(b)");
        long truth =
                (long) database.row(TWO_IN + " RETURN count(*) AS n", Map.of()).get("n");
        // An unseeded call may use an older screening. It would give less than a quarter; a third off is 5 deviations.
        assertThat((double) database.inTransaction(transaction -> count(transaction, TWO_IN, loose))
                        .get("estimate"))
                .isBetween(0.67 * truth, 1.33 * truth);
    }

    @Test
    void aNewRelationshipAddsToTheLogWhatTheCacheReliesOn() {
        TestDatabase database = TestDatabase.empty();
        database.run("CREATE (:A)-[:R]->(:B)");
        Supplier<LogOffset> offset = () -> database.inTransaction(transaction -> new StoreState.Reader(
                        database.api(), ((InternalTransaction) transaction).kernelTransaction())
                .readWithLog()
                .log());
        LogOffset before = offset.get();
        database.run("MATCH (a:A), (b:B) UNWIND range(1, 5000) AS i CREATE (a)-[:R]->(b)");

        assertThat(offset.get().bytesSince(before).orElseThrow()).isGreaterThan(48 * 5000);
    }

    @Test
    void theStoreListsItsHubs() {
        TestDatabase database = TestDatabase.empty();
        database.run(RING);
        database.run(HUBS);
        database.run("MATCH (a:N), (b:N {i: 7}) WHERE a.i IN [11, 12] UNWIND range(1, 60) AS k CREATE (b)-[:S]->(a)");
        database.run("MATCH (a:N {i: 12}) DETACH DELETE a");
        Object hubs = database.row(
                        "MATCH (n) WHERE COUNT { (n)--() } >= 50 RETURN collect(elementId(n)) AS hubs", Map.of())
                .get("hubs");

        assertThat((List<?>) hubs).hasSize(5);
        try (Transaction transaction = database.api().beginTx()) {
            assertThat(listedHubs(database, transaction)).contains(Set.copyOf((List<?>) hubs));
            // Its own relationships are in no group yet.
            transaction.createNode();
            assertThat(listedHubs(database, transaction)).isEmpty();
        }
    }

    private static Optional<Set<Object>> listedHubs(TestDatabase database, Transaction transaction) {
        return database.onGraph(
                transaction,
                graph -> graph.listDenseNodes()
                        .map(ids -> LongStream.generate(ids::next)
                                .takeWhile(id -> id != IdCursor.END)
                                .mapToObj(id -> graph.elementId(EntityKind.NODE, id))
                                .collect(Collectors.toSet())));
    }

    @Test
    void theStoreTellsWhetherItHasEverHadAHub() {
        try (TestDatabase database = new TestDatabase()) {
            Supplier<DenseNodes> told =
                    () -> database.inTransaction(transaction -> database.onGraph(transaction, Graph::denseNodes));
            database.run("CREATE (a:A) WITH a UNWIND range(1, 40) AS i CREATE (a)-[:R]->()");
            assertThat(told.get()).isEqualTo(DenseNodes.NONE);
            database.run("MATCH (a:A) UNWIND range(1, 20) AS i CREATE (a)-[:R]->()");
            assertThat(told.get()).isEqualTo(DenseNodes.FLAGGED);
        }
    }
}
