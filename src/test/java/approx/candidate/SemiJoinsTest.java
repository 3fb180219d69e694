package approx.candidate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.store.KernelGraph;
import approx.support.Answers;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** DISTINCT from a start node without an index, among customers who each visit three of a few busy shops. */
@Tag("slow")
class SemiJoinsTest {
    private static final int CUSTOMERS = 6000;

    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run(
                "UNWIND range(0, 59) AS s CREATE (shop:Shop {sid: s}) WITH collect(shop) AS shops"
                        + " UNWIND range(0, $last) AS i CREATE (c:Customer {cid: i})"
                        + " WITH shops, c, i UNWIND [i % 60, i / 100, (i * 7 + i / 60) % 60] AS k"
                        + " WITH c, shops[k] AS s CREATE (c)-[:VISITED]->(s)",
                Map.of("last", CUSTOMERS - 1));
    }

    /** Neo4j reads each customer and its key, and then about 900 relationships. Checking each customer reads 900 times as much. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (c:Customer {cid: 7})-[:VISITED]->()<-[:VISITED]-(o) RETURN DISTINCT o",
                "MATCH (c:Customer {cid: 7})-[:VISITED]->()<-[:VISITED]-(o) RETURN DISTINCT o, c",
                "MATCH (c:Customer {cid: 7})-[:VISITED*0..2]-(o) RETURN DISTINCT o",
                "MATCH (c)-->()<--(o:Customer) WHERE c.cid IN [7, 8] WITH DISTINCT o WHERE o.cid % 2 = 0 RETURN o",
                "MATCH (c:Customer {cid: 7})-->()<--(o) WITH o, count(*) AS shared WHERE shared = 2 RETURN o, shared",
                "MATCH (c:Customer {cid: 7})-[*1..2]-(o) RETURN o, count(*) + 1",
                "MATCH (o:Customer) WHERE EXISTS { (o)-->()<--(:Customer {cid: 7}) } RETURN o"
            })
    void itReadsAboutAsMuchAsOneWalkFromTheStart(String query) {
        try (Transaction transaction = database.api().beginTx()) {
            List<String> expected = Answers.multiset(Answers.ofNeo4j(transaction, query, Map.of()));
            assertThat(Answers.multiset(Answers.enumerated(transaction, query, Map.of())))
                    .isEqualTo(expected);
            try (CountingGraph graph = new CountingGraph(
                    new KernelGraph(database.api(), ((InternalTransaction) transaction).kernelTransaction()))) {
                assertThat(Calls.count(graph, query, Map.of("relativeError", 0)).count())
                        .hasValue(expected.size());
                assertThat(graph.reads()).isLessThan(10L * CUSTOMERS);
                long before = graph.reads();
                assertThat(Calls.enumerate(graph, query, 0, 0, Map.of())).hasSameSizeAs(expected);
                assertThat(graph.reads() - before).isLessThan(10L * CUSTOMERS);
            }
        }
    }

    @Test
    void anExpressionDoesNotFailOnANodeThatTheQueryRulesOut() {
        String query = "MATCH (o:Customer) WHERE o.cid > 67"
                + " AND EXISTS { (o)-->()<--(c:Customer {cid: 7}) WHERE 100 / (o.cid - 67) > c.cid } RETURN o";
        try (Transaction transaction = database.api().beginTx()) {
            assertThat(Answers.multiset(Answers.enumerated(transaction, query, Map.of())))
                    .isNotEmpty()
                    .isEqualTo(Answers.multiset(Answers.ofNeo4j(
                            transaction, query.replace("100 / (o.cid - 67) > c.cid", "o.cid <= 79"), Map.of())));
        }
    }
}
