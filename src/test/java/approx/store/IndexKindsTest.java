package approx.store;

import static org.assertj.core.api.Assertions.assertThat;

import approx.member.Membership;
import approx.oracle.Graph;
import approx.support.Answers;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.util.ValueUtils;

/**
 * Each kind of index, with each kind of condition that it can answer. The nodes of the indexed label I also have the
 * label U without an index, on which Neo4j gives the expected rows.
 */
class IndexKindsTest {
    /** A scan of the 12,000 nodes reads more than three times this, and the three calls share it. */
    private static final int FEW_READS = 3500;

    private static final String VALUES =
            "[1, 2.5, 0.0 / 0.0, 'ab', 'b', '', true, false, [1, 2], [1.0, 2.0], ['a'], [],"
                    + " date('2020-01-01'), duration('P1D'), point({x: 1, y: 1}), point({x: 1, y: 1, z: 1})]";
    private static final String MIXED = "UNWIND " + VALUES + " AS m CREATE (:I:U {m: m, t: m, p: m, x: 1, y: m, z: 1})";

    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("UNWIND range(0, 11999) AS i CREATE (a:I:U {i: i, at: point({x: i % 100, y: i / 100}),"
                + " geo: point({longitude: i % 120 * 3 - 179, latitude: i / 120 * 1.8 - 89})})"
                + "-[r:R]->(a) SET r.w = CASE WHEN i < 9 THEN i END");
        database.run("MATCH (a:I) WHERE a.i < 5000 CREATE (a)-[:S {w: a.i}]->(a) SET a:J, a.j = a.i");
        database.run(MIXED);
        for (String index : List.of(
                "INDEX FOR (a:I) ON (a.i)",
                "INDEX FOR (a:J) ON (a.i)",
                "INDEX FOR (a:I) ON (a.m)",
                "INDEX FOR (a:I) ON (a.x, a.y, a.z)",
                "TEXT INDEX FOR (a:I) ON (a.t)",
                "POINT INDEX FOR (a:I) ON (a.p)",
                "POINT INDEX FOR (a:I) ON (a.at)",
                "POINT INDEX FOR (a:I) ON (a.geo)",
                "FULLTEXT INDEX FOR (a:I) ON EACH [a.m]",
                "INDEX FOR ()-[r:R]-() ON (r.w)",
                "INDEX FOR ()-[r:S]-() ON (r.w)")) {
            database.run("CREATE " + index);
        }
        database.run("CALL db.awaitIndexes()");
    }

    static List<String> patterns() {
        return List.of(
                "(a:I) WHERE a.m IS NOT NULL",
                "(a:I) WHERE a.m <> 1",
                "(a:I) WHERE NOT a.m < 2",
                "(a:I) WHERE a.m CONTAINS 'b'",
                "(a:I) WHERE a.m =~ 'a.'",
                "(a:I) WHERE a.m > false",
                "(a:I) WHERE a.m = [1, 2]",
                "(a:I) WHERE a.m IN [['a'], [], {k: 1}, 2.5]",
                "(a:I) WHERE a.m >= [1]",
                "(a:I) WHERE a.m > 0 AND a.m > 2 AND a.m < 3",
                "(a:I) WHERE a.m = a.t",
                "(a:I) WHERE a.x = 1 AND a.y > 1 AND a.z = 1",
                "(a:I) WHERE a.z IN [1, 2] AND a.y IS NOT NULL AND a.x >= 1",
                "(a:I) WHERE a.x IS NOT NULL AND a.y = 'ab' AND a.z < 2",
                "(a:I) WHERE a.t > 'a' AND a.t ENDS WITH 'b'",
                "(a:I) WHERE a.t <= 'ab'",
                "(a:I) WHERE a.t =~ '.?'",
                "(a:I) WHERE a.t IN ['', 'b']",
                "(a:I) WHERE a.p = point({x: 1, y: 1})",
                "(a:I) WHERE point.distance(a.p, point({x: 1, y: 1, z: 2})) <= 1",
                "(a:I) WHERE point.distance(a.at, point({x: 50, y: 25})) < 2.5",
                "(a:I) WHERE 2 >= point.distance(point({x: 50, y: 25}), a.at)",
                "(a:I) WHERE point.distance(a.at, point({x: 5, y: 5})) <= 0",
                "(a:I) WHERE point.withinBBox(a.at, point({x: 1, y: 1}), point({x: 3, y: 4}))",
                "(a:I) WHERE point.distance(a.geo, point({longitude: 179.9, latitude: 0})) < 500000",
                "(a:I) WHERE point.distance(a.geo, point({longitude: 10, latitude: 89.5})) < 100000",
                "(a:I) WHERE point.withinBBox(a.geo, point({longitude: 175, latitude: 0}),"
                        + " point({longitude: -175, latitude: 5}))",
                "(a)-[r:R]->() WHERE r.w IS NOT NULL",
                "(a)-[r:R|S]->() WHERE r.w = 3",
                "(a:I|J {i: 7})",
                "(b:I {i: 7}), (a:I) WHERE a.i = b.i * 2 + 1",
                "(b:I {i: 707}), (a:I) WHERE point.distance(a.at, b.at) < 2",
                "(a:I {i: 7}) WHERE EXISTS { (b:I) WHERE b.i = a.i + 11000 }");
    }

    private static long reads(Transaction transaction, Consumer<Graph> work) {
        try (CountingGraph graph = new CountingGraph(
                new KernelGraph(database.api(), ((InternalTransaction) transaction).kernelTransaction()))) {
            work.accept(graph);
            return graph.reads();
        }
    }

    private static List<String> expected(Transaction transaction, String query) {
        return Answers.multiset(Answers.ofNeo4j(transaction, query.replace(":I", ":U"), Map.of()));
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void theIndexGivesAllRowsAndLittleElse(String pattern) {
        String query = "MATCH " + pattern + " RETURN a";
        try (Transaction transaction = database.api().beginTx()) {
            List<String> expected = expected(transaction, query);
            assertThat(Answers.multiset(Answers.enumerated(transaction, query, Map.of())))
                    .isNotEmpty()
                    .isEqualTo(expected);
            assertThat(reads(transaction, graph -> {
                        assertThat(Calls.enumerate(graph, query, 0, 0.5, Map.of()))
                                .hasSameSizeAs(expected)
                                .last()
                                .matches(row -> Boolean.TRUE.equals(row.complete()));
                        assertThat(Calls.count(graph, query, Map.of("eps", 0)).count())
                                .hasValue(expected.size());
                        assertThat(Calls.sample(graph, query, 1000, Map.of("eps", 0)))
                                .hasSameSizeAs(expected);
                    }))
                    .isLessThan(FEW_READS);
        }
    }

    @Test
    void anIndexListsTheTransactionsOwnWrites() {
        try (Transaction transaction = database.api().beginTx()) {
            transaction.execute(MIXED).close();
            transaction
                    .execute("MATCH (a:I) WHERE a.i IN [0, 101] SET a.at = point({x: 50.5, y: 25}), a.m = 'ab'")
                    .close();
            for (String pattern : patterns()) {
                String query = "MATCH " + pattern + " RETURN a";
                assertThat(Answers.multiset(Answers.enumerated(transaction, query, Map.of())))
                        .as(query)
                        .isEqualTo(expected(transaction, query));
            }
        }
    }

    @Test
    void aTupleOfValuesIsLookedUp() {
        try (Transaction transaction = database.api().beginTx()) {
            assertThat(reads(transaction, graph -> {
                        Membership rows = Calls.membership(graph, "MATCH (a:I)-[:S]->(b) RETURN a.i, b.j", Map.of());
                        assertThat(rows.check(ValueUtils.of(List.of(4000.0, 4000))))
                                .isEqualTo(Membership.Answer.YES);
                        assertThat(rows.check(ValueUtils.of(List.of(4000, 1)))).isEqualTo(Membership.Answer.NO);
                    }))
                    .isLessThan(100);
        }
    }
}
