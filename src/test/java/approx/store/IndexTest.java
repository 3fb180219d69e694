package approx.store;

import static org.assertj.core.api.Assertions.assertThat;

import approx.enumerate.Enumeration;
import approx.oracle.Graph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** What Cypher answers at once through an index, we answer at once too, and completely. */
@Tag("slow")
class IndexTest {
    private static final String LOOKUP = "MATCH (a:P {i: 4242})-->(b) RETURN a, b";
    private static final int NODES = 1_000_000;
    private static TestDatabase database;
    private static long readsAmongFewerNodes;

    @BeforeAll
    static void fill() {
        database = new TestDatabase();
        database.run("CREATE INDEX FOR (a:P) ON (a.i)");
        database.run("CREATE INDEX FOR (a:P) ON (a.x, a.y)");
        database.run("CREATE TEXT INDEX FOR (a:P) ON (a.name)");
        database.run("CREATE INDEX FOR ()-[r:R]-() ON (r.w)");
        database.run("CALL db.awaitIndexes()");
        for (int from = 0; from < NODES; from += 50_000) {
            addNodes(from, from + 50_000);
            if (from == 50_000) {
                readsAmongFewerNodes = readsForAllRows(LOOKUP);
            }
        }
    }

    /** The first 10,000 form a chain and have more properties. */
    private static void addNodes(int from, int to) {
        database.inTransaction(transaction -> {
            Node previous = null;
            for (int i = from; i < to; i++) {
                Node node = transaction.createNode(Label.label("P"));
                node.setProperty("i", i);
                if (i < 10_000) {
                    node.setProperty("x", i / 100);
                    node.setProperty("y", i % 100);
                    node.setProperty("name", "node " + i);
                    if (i % 1000 == 0) {
                        node.addLabel(Label.label("Rare"));
                    }
                    if (previous != null) {
                        previous.createRelationshipTo(node, RelationshipType.withName(i % 500 == 0 ? "S" : "R"))
                                .setProperty("w", i);
                    }
                    previous = node;
                }
            }
            return null;
        });
    }

    @AfterAll
    static void drop() {
        database.close();
    }

    private static long reads(Consumer<Graph> work) {
        return database.inTransaction(transaction -> {
            try (CountingGraph graph = new CountingGraph(
                    new KernelGraph(database.api(), ((InternalTransaction) transaction).kernelTransaction()))) {
                work.accept(graph);
                return graph.reads();
            }
        });
    }

    private static long readsForAllRows(String query) {
        int expected = database.run(query).size();
        assertThat(expected).isPositive();
        return reads(graph -> {
            List<Enumeration.Row> rows = Calls.enumerate(graph, query, 0.01, 0.5, Map.of());
            assertThat(rows).hasSize(expected).last().matches(Enumeration.Row::complete);
            assertThat(Calls.count(graph, query, Map.of()).count()).hasValue(expected);
            assertThat(Calls.sample(graph, query, 1000, Map.of())).hasSize(expected);
        });
    }

    @Test
    void anIndexedLookupReadsNoMoreAmongTenTimesTheNodes() {
        assertThat(readsForAllRows(LOOKUP)).isEqualTo(readsAmongFewerNodes).isLessThan(30);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (a:P) WHERE a.i IN [7, 8.0, 'x', null] RETURN a",
                "MATCH (a:P) WHERE 20 > a.i >= 10.5 RETURN a",
                "MATCH (a:P) WHERE a.i > 999990 RETURN a",
                "MATCH (a:P) WHERE a.i = 5 OR a.i = 6 RETURN a",
                "MATCH (a:P {x: 3, y: 4})--(b) RETURN b",
                "MATCH (a:P) WHERE a.x = 3 AND a.y < 4 RETURN a",
                "MATCH (a:P) WHERE a.name ENDS WITH ' 77' RETURN a",
                "MATCH (a)-[r:R {w: 42}]-(b) RETURN a, b",
                "MATCH (a)-[:S]->(b) RETURN a, b",
                "MATCH (a)-->(:Rare) RETURN a",
                "MATCH (a:Rare), (b:P {i: 1}) RETURN a, b",
                "MATCH (a)--()--(:P {i: 99}) RETURN DISTINCT a",
                "MATCH (a:Rare), (b:P) WHERE b.i = a.x RETURN a, b",
                "MATCH (a)--(b) WHERE id(a) = 5 RETURN b",
                "MATCH (a:Rare) WHERE EXISTS { MATCH (b:P) WHERE b.i = a.x } RETURN a"
            })
    void aSelectiveQueryReadsLittle(String query) {
        assertThat(readsForAllRows(query)).isLessThan(1000);
    }

    @Test
    void aValueJoinWithoutAnIndexScansTwiceAndNotOnceARow() {
        String unindexed = "MATCH (a:P) WHERE a.i < 30 AND NOT EXISTS { MATCH (b) WHERE b.x = a.name } RETURN a";
        assertThat(reads(graph -> assertThat(Calls.enumerate(graph, unindexed, 0, 0, Map.of()))
                        .hasSize(30)))
                .isLessThan(5L * NODES);
    }

    @Test
    void aCursorOutlivesTheIndexThatListedItsCandidates() {
        database.run("CREATE INDEX passing FOR (a:Rare) ON (a.x)");
        database.run("CALL db.awaitIndexes()");
        String call = "CALL approx.enumerate('MATCH (a:Rare)--(b) WHERE a.x > 30 RETURN a.i, b.i', 0, 0, $config)"
                + " YIELD answer, cursor";
        List<Map<String, Object>> whole = database.run(call, Map.of("config", Map.of()));
        database.run("DROP INDEX passing");
        assertThat(database.run(
                        call, Map.of("config", Map.of("after", whole.get(4).get("cursor")))))
                .isEqualTo(whole.subList(5, 12));
    }
}
