package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.MemoryGraph;
import approx.support.Answers;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;

class TypeProceduresTest {
    private final TestDatabase database = TestDatabase.empty();

    /** Ten paths of three nodes, numbered by {@code at}. */
    @BeforeEach
    void addPaths() {
        database.run("UNWIND range(1, 10) AS path CREATE (:A {path: path, at: 0})-[:R]->({path: path, at: 1})"
                + "-[:S]->({path: path, at: 2})");
    }

    private List<Object> column(String query, Map<String, Object> params) {
        return database.inTransaction(transaction -> Answers.column(transaction, query, params));
    }

    private List<Object> column(String query) {
        return column(query, Map.of());
    }

    @Test
    void aTypeIsTheSameInMemoryAndInTheStore() {
        database.run("CREATE (hub:Hub:A)-[:S]->(hub) WITH hub UNWIND range(1, 60) AS leaf CREATE (:Leaf)-[:R]->(hub)");
        MemoryGraph graph = new MemoryGraph();
        long hub = graph.addNode("A", "Hub");
        LongStream.range(0, 60).forEach(leaf -> graph.addRelationship(graph.addNode("Leaf"), "R", hub));
        graph.addRelationship(hub, "S", hub);
        for (long radius = 0; radius <= 2; radius++) {
            assertThat(column("MATCH (n:Leaf) RETURN DISTINCT approx.typeOf([n], $r)", Map.of("r", radius)))
                    .containsExactly(NeighbourhoodType.of(graph, new long[] {1}, (int) radius, View.EVERYTHING)
                            .toString());
        }
    }

    @Test
    void theConfigDecidesWhatATypeSees() {
        String distinct = "MATCH (n) RETURN count(DISTINCT approx.typeOf([n], 1, $config))";
        Map<String, Object> onlyR = Map.of("labels", List.of(), "relationshipTypes", List.of("R"), "directed", false);
        assertThat(column(distinct, Map.of("config", Map.of()))).containsExactly(3L);
        assertThat(column(distinct, Map.of("config", onlyR))).containsExactly(2L);
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "2, 90"})
    void sphereAndSphFindTheLookAlikes(long otherPath, long pairs) {
        Object type = column(
                        "MATCH (a {path: 1, at: 0}), (b {path: $p, at: 2}) RETURN approx.typeOf([a, b], 1)",
                        Map.of("p", otherPath))
                .get(0);
        assertThat(column("MATCH (a), (b) WHERE approx.sphere($t, [a, b]) RETURN count(*)", Map.of("t", type)))
                .containsExactly(pairs);
        for (String query :
                List.of("q(a, b) := sph($t, a, b)", "MATCH (a), (b) WHERE approx.sphere($t, [a, b]) RETURN a, b")) {
            assertThat(column(
                            "CALL approx.enumerate($q, 0, 0, {params: {t: $t}}) YIELD answer RETURN count(*)",
                            Map.of("q", query, "t", type)))
                    .containsExactly(pairs);
        }
    }

    @Test
    void typesGivesSharesWithExamples() {
        String shares = "CALL approx.types(1, $config) YIELD type, frequency, lower, upper, example"
                + " WHERE approx.typeOf(example, 1, $view) = type RETURN [lower, frequency, upper]";
        assertThat(column(shares, Map.of("config", Map.of(), "view", Map.of())))
                .hasSize(3)
                .containsOnly(List.of(1 / 3.0, 1 / 3.0, 1 / 3.0));
        // Nine ordered pairs within a path, and nine across two.
        assertThat(column(shares, Map.of("config", Map.of("centres", 2), "view", Map.of())))
                .hasSize(18)
                .startsWith(List.of(0.1, 0.1, 0.1));
        Map<String, Object> noMiddles = Map.of("maxDegree", 1, "onHub", "skip");
        assertThat(column(shares, Map.of("config", noMiddles, "view", noMiddles)))
                .containsExactly(List.of(0.5, 0.5, 0.5), List.of(0.5, 0.5, 0.5));
    }

    @Test
    void theTransactionsOwnWritesAreSeen() {
        assertThat(column("MATCH (n {path: 1, at: 0}) WITH n, approx.typeOf([n], 1) AS before"
                        + " WITH n, before, approx.sphere(before, [n]) AS then CREATE (n)-[:NEW]->(n)"
                        + " RETURN [then, approx.sphere(before, [n])]"))
                .containsExactly(List.of(true, false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            RETURN approx.typeOf(null, 1)                        | nodes must be a list of nodes
            RETURN approx.typeOf([n, null], 1)                   | but has a null
            RETURN approx.typeOf([], 1)                          | from 1 to 256 centres
            RETURN approx.typeOf([n], null)                      | radius must be an integer from 0 to 32, but is null
            RETURN approx.typeOf([n], 4294967297)                | radius must be an integer from 0 to 32
            RETURN approx.typeOf([n], 1, {centres: 2})           | does not take the config key centres
            RETURN approx.typeOf([n], 1, {maxDegree: 1})         | more than maxDegree
            DETACH DELETE n RETURN approx.typeOf([n], 1)         | has been deleted
            RETURN approx.sphere(null, [n])                      | type must be a string, but is null
            RETURN approx.sphere('nt1:9:AA', [n])                | truncated
            RETURN approx.sphere(approx.typeOf([n], 1), [n, n])  | here 1, but has 2
            CALL approx.types(-1) YIELD type RETURN type         | radius must be an integer from 0 to 32
            CALL approx.types(1, {lambda: 1e-9}) YIELD type RETURN type | Use a lambda of 0.00080 or more
            """)
    void mistakesAreNamed(String call, String cause) {
        assertThatThrownBy(() -> column("MATCH (n {path: 1, at: 0}) " + call)).hasMessageContaining(cause);
    }

    @Test
    void aNodeOfAnotherDatabaseIsRefused() {
        try (TestDatabase other = new TestDatabase();
                Transaction elsewhere = other.api().beginTx()) {
            Map<String, Object> params = Map.of("n", elsewhere.createNode());
            assertThatThrownBy(() -> column("RETURN approx.typeOf([$n], 1)", params))
                    .hasMessageContaining("another database");
        }
    }
}
