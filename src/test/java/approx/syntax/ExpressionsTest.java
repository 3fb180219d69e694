package approx.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.Answers;
import approx.support.TestDatabase;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Each operator and function, and the corners of the clauses, against Neo4j. */
class ExpressionsTest {
    private static GraphDatabaseService database;

    @BeforeAll
    static void createGraph() {
        database = TestDatabase.empty().api();
        database.executeTransactionally("""
                CREATE (:A:B {i: 7, f: 2.5, zero: 0, nan: NaN, s: ' Hello world ', b: true, l: [1, 2, 3], key: 'i',
                              d: date('2020-02-29'), dt: datetime('2021-03-04T05:06:07Z'), span: duration('P1DT2H'),
                              point: point({x: 3, y: 4})})-[:R {w: 2}]->({i: 1})""");
    }

    private static List<String> rows(Function<Transaction, List<?>> query) {
        try (Transaction transaction = database.beginTx()) {
            return Answers.multiset(query.apply(transaction));
        }
    }

    private static void assertSameRows(String query, Function<Transaction, Map<String, Object>> params) {
        assertThat(rows(transaction -> Answers.enumerated(transaction, query, params.apply(transaction))))
                .isNotEmpty()
                .isEqualTo(rows(transaction -> Answers.ofNeo4j(transaction, query, params.apply(transaction))));
    }

    static List<String> expressions() throws IOException {
        return Examples.lines("expressions.txt");
    }

    @ParameterizedTest
    @MethodSource("expressions")
    void hasTheValueThatNeo4jGives(String example) {
        boolean fails = example.startsWith("!");
        String query = "MATCH p = (a:A)-[r:R]->(b) RETURN " + example.substring(fails ? 1 : 0) + " AS v";
        if (!fails) {
            assertSameRows(query, transaction -> Map.of());
            return;
        }
        assertThatThrownBy(() -> rows(transaction -> Answers.ofNeo4j(transaction, query, Map.of())))
                .isInstanceOf(RuntimeException.class);
        assertThatThrownBy(() -> rows(transaction -> Answers.enumerated(transaction, query, Map.of())))
                .hasMessageNotContaining("java.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RETURN 1 AS x, 2",
                "RETURN '！' < '😀', ['！'] < ['😀'], '！' + 'a' >= '😀', toUpper('！') < '😀'",
                "MATCH (a)-[r]->(`b c`) RETURN a {.i}, (r {.*}), `b c` {.i}, a {.i}.i",
                "MATCH (a) RETURN *, a {.i}",
                "RETURN 1 AS x UNION RETURN 1 AS x",
                "MATCH (`a b`:A) RETURN (`a b`), (`a b`.i), `a b`.i  /* one */ + 1, '\\u0041'",
                "MATCH (a)-->(b) RETURN *, a, 1 AS c",
                "MATCH (a) RETURN a, 1 AS b UNION ALL MATCH (a) RETURN 2 AS b, a",
                "MATCH (a) RETURN a UNION MATCH ()-[r]-() RETURN r AS a",
                "MATCH ()-[r]-() RETURN r AS x, r AS y UNION MATCH ()-[r]->() MATCH ()-[s]->() RETURN r AS x, s AS y",
                "MATCH p = (a)-[*0..1]-(b)-[*0..1]-(c) RETURN DISTINCT p",
                "MATCH (a)-[*0..2]-(b) RETURN DISTINCT b, b.i + 1 AS next",
                "MATCH (a) RETURN COUNT { MATCH (a)--(b) RETURN DISTINCT * } AS c, COUNT { RETURN 1 } AS d",
                "MATCH (a) WHERE COUNT { MATCH ()-[r]-() RETURN DISTINCT r } = 1 RETURN a",
                "MATCH ((a)-->(b) WHERE a.i > 1) RETURN a",
                "MATCH (a)-[:R|:S]->(b) RETURN a",
                "MATCH (a)<-->(b) RETURN a",
                "MATCH (a {i: b.i + 6})-->(b) RETURN a",
                "MATCH (a) ((x)-->(y) WHERE y.i < a.i){1,2} (b) RETURN *",
                "MATCH (a) WHERE a.l RETURN a",
                "MATCH (a) WHERE a.i IN [0, 1.0, 2, 3, 4, 5, 6, 8, 9, 'a', true] RETURN a",
                "MATCH (a) RETURN [x IN [a.i, a.f, a.z, a.nan, a.l, a.s, 3.0, a] | [x IN range(1, 20), x IN range(1, 20) + [null]]] AS v"
            })
    void hasTheRowsThatNeo4jGives(String query) {
        assertSameRows(query, transaction -> Map.of());
    }

    @Test
    void takesNodesAndRelationshipsAsParameters() {
        assertSameRows(
                "MATCH (a)-[r]-(b) WHERE a = $node AND r = $link AND NOT b IN $nodes RETURN b, $node.i, $nodes, $map.k",
                transaction -> {
                    Node node = transaction.findNode(Label.label("A"), "i", 7);
                    Relationship link =
                            node.getRelationships().stream().toList().get(0);
                    return Map.of("node", node, "link", link, "nodes", List.of(node), "map", Map.of("k", link));
                });
    }

    @Test
    void aSphereHoldsJustForNodesOfItsType() {
        String spheres = """
                MATCH (a:A)-->(b)
                CALL approx.enumerate('MATCH (x), (y) WHERE approx.sphere($type, [x, y]) RETURN x.i, y.i', 0, 0,
                                      {params: {type: approx.typeOf([b, a], 1)}})
                YIELD answer RETURN answer""";

        assertThat(rows(transaction -> Answers.column(transaction, spheres, Map.of())))
                .containsExactly("{x.i=1, y.i=7}");
    }
}
