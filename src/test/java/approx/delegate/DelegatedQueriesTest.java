package approx.delegate;

import static approx.delegate.SocialGraph.answers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.Answers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Entity;

/** Each call on each kind of query that our engine does not take, against Neo4j. */
@Tag("slow")
class DelegatedQueriesTest {
    private static final Map<String, Object> EXACT = Map.of("fallback", "exact");
    private static SocialGraph graph;

    @BeforeAll
    static void fill() throws KernelException {
        graph = new SocialGraph();
    }

    static List<String> delegated() throws IOException {
        return SocialGraph.lines("delegated.txt");
    }

    static List<String> whole() throws IOException {
        return SocialGraph.lines("whole.txt");
    }

    private static Object only(String call, String column, String query, Map<String, ?> config) {
        return graph.call("CALL approx." + call, query, config).get(0).get(column);
    }

    private static Object member(String query, Object tuple, Map<String, ?> config) {
        Map<String, Object> withParams = new HashMap<>(config);
        withParams.put("params", SocialGraph.PARAMS);
        return graph.database
                .row(
                        "CALL approx.member($q, $tuple, $config)",
                        Map.of("q", query, "tuple", tuple, "config", withParams))
                .get("member");
    }

    /** As a driver sends it: with element ids for the nodes and relationships. */
    private static Map<String, Object> asSent(Map<String, Object> row) {
        Map<String, Object> sent = new HashMap<>(row);
        sent.replaceAll((column, value) -> value instanceof Entity entity ? entity.getElementId() : value);
        return sent;
    }

    private static void assertEveryCallAgrees(String query, Map<String, Object> config) {
        List<Map<String, Object>> rows = graph.ofNeo4j(query);
        List<String> expected = Answers.multiset(rows);
        assertThat(expected).isNotEmpty();

        List<Map<String, Object>> stream = graph.enumerate(query, config);
        assertThat(answers(stream)).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(stream.get(stream.size() - 1)).containsEntry("complete", true);
        assertThat(only("count($q, $config)", "count", query, config)).isEqualTo((long) rows.size());
        // With a limit on probes, no query is handed over for being small.
        Map<String, Object> drawn = new HashMap<>(config);
        drawn.put("maxProbes", 1_000_000);
        assertThat(only("count($q, $config)", "count", query, drawn)).isEqualTo((long) rows.size());
        assertThat(answers(graph.call("CALL approx.sample($q, 1000, $config)", query, config)))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(answers(graph.call("CALL approx.run($q, $config)", query, config)))
                .containsExactlyElementsOf(rows.stream().map(Answers::print).toList());

        Map<String, Object> tuple = asSent(rows.get(rows.size() / 2));
        if (tuple.values().stream().noneMatch(org.neo4j.graphdb.Path.class::isInstance)) {
            assertThat(member(query, tuple, config)).isEqualTo(true);
        }
        tuple.replaceAll((column, value) -> "no such value");
        assertThat(member(query, tuple, config)).isEqualTo(false);
    }

    @ParameterizedTest
    @MethodSource("delegated")
    void aSeparableQueryHasTheRowsThatNeo4jGives(String query) {
        assertThat(only("explain($q, $config)", "evaluation", query, Map.of())).isEqualTo("delegated");
        assertEveryCallAgrees(query, Map.of());
    }

    @ParameterizedTest
    @MethodSource("delegated")
    void partitionsAndPagesGiveEachRowOnce(String query) {
        List<String> rows = new ArrayList<>();
        long counted = 0;
        for (int partition = 0; partition < 2; partition++) {
            Map<String, Object> config = new HashMap<>(Map.of("partition", partition, "partitions", 2));
            counted += (Long) only("count($q, $config)", "count", query, config);
            String pager = "CALL approx.enumerate($q, 0, 0, $config) YIELD answer, cursor, warnings RETURN * LIMIT 7";
            List<Map<String, Object>> page = graph.call(pager, query, config);
            while (!page.isEmpty()) {
                rows.addAll(answers(page));
                assertThat(page)
                        .allSatisfy(
                                row -> assertThat((List<?>) row.get("warnings")).isEmpty());
                page = graph.call(
                        pager, query, Map.of("after", page.get(page.size() - 1).get("cursor")));
            }
        }
        assertThat(rows).containsExactlyInAnyOrderElementsOf(Answers.multiset(graph.ofNeo4j(query)));
        assertThat(counted).isEqualTo(rows.size());
    }

    @ParameterizedTest
    @MethodSource("whole")
    void anInseparableQueryIsRefusedOrRunWhole(String example) {
        String query = example.replace("§", "");
        assertThat(only("explain($q, $config)", "evaluation", query, Map.of())).isEqualTo("whole");
        assertThatThrownBy(() -> graph.enumerate(query, Map.of()))
                .hasMessageContainingAll("approx.run", "(line 1, column " + (example.indexOf('§') + 1) + ")");
        assertThatThrownBy(() -> graph.call("CALL approx.run($q, $config)", query, Map.of("fallback", "fail")))
                .hasMessageContaining("whole evaluation");

        assertEveryCallAgrees(query, EXACT);
        assertThat(graph.enumerate(query, EXACT).get(0).get("warnings").toString())
                .contains("whole query");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            delegated | MATCH (a:Person) UNWIND a.tags AS t RETURN count(*)
            delegated | MATCH (a:Person) UNWIND a.tags + [null] AS t RETURN (count(t)) AS n
            delegated | MATCH (a:Person)-[:NEXT*]->(b) RETURN count(DISTINCT b)
            delegated | MATCH (a:Person)-[:NEXT*]->(b) RETURN count(DISTINCT(a))
            delegated | MATCH (a:Missing) UNWIND [1] AS t RETURN count(*)
            whole     | MATCH (a:Person) UNWIND a.tags AS t RETURN count(DISTINCT t)
            """)
    void aLoneCountIsItsValue(String evaluation, String query) {
        Map<String, Object> expected = graph.ofNeo4j(query).get(0);
        assertThat(only("explain($q, $config)", "evaluation", query, Map.of())).isEqualTo(evaluation);
        assertThat(expected).containsValue(only("count($q, $config)", "count", query, EXACT));
        assertThat(expected)
                .containsValue(
                        only("count($q, $config)", "count", query, Map.of("fallback", "exact", "maxProbes", 1000)));
        assertThat(only("run($q, $config)", "answer", query, Map.of())).isEqualTo(expected);
        assertThatThrownBy(() -> graph.enumerate(query, Map.of())).hasMessageContaining("approx.run");
        assertThat(graph.enumerate(query, EXACT).get(0)).containsEntry("answer", expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (a:Person {i: 7})-[:LIVES_IN]->()<-[:LIVES_IN]-(b) RETURN count(DISTINCT b)",
                "MATCH (a:City), (b:City) WHERE a.i = b.i + 1 RETURN count(*)",
                "MATCH (a:Person) WHERE a.i < 9 UNWIND a.tags AS tag RETURN count(*)"
            })
    void aCountThatSamplingCannotHelpGoesToNeo4j(String query) {
        Map<String, Object> row =
                graph.call("CALL approx.count($q, $config)", query, Map.of()).get(0);
        assertThat(row).containsEntry("probes", 0L).containsEntry("warnings", List.of());
        assertThat(graph.ofNeo4j(query).get(0)).containsValue(row.get("count"));
    }

    @Test
    void aCountNeedsNoReturn() {
        assertThat(only("count($q, $config)", "count", "MATCH (a)-[:NEXT*]->(b); // all", Map.of()))
                .isEqualTo(3 * 45L);
    }

    @Test
    void aClosingLimitEndsTheStream() {
        String query = "MATCH (a:Person) UNWIND a.tags AS t RETURN a, t LIMIT 2 + size($label)";
        assertThat(graph.enumerate(query, Map.of())).hasSize(6);
        assertThatThrownBy(() -> only("count($q, $config)", "count", query, Map.of()))
                .hasMessageContaining("LIMIT");
        assertThat(only("count($q, $config)", "count", query, EXACT)).isEqualTo(6L);
    }

    @ParameterizedTest
    @CsvSource({"'MATCH (a:Person) UNWIND [1, 2] AS k RETURN a, k'", "'MATCH (a:Person)-[:KNOWS]->(b) RETURN a, b'"})
    void maxProbesEndsAStreamWithACursor(String query) {
        List<String> rows = new ArrayList<>();
        Map<String, Object> config = new HashMap<>(Map.of("maxProbes", 20, "randomSeed", 1));
        List<Object> ends = new ArrayList<>();
        while (!ends.contains(true)) {
            List<Map<String, Object>> page = graph.enumerate(query, config);
            rows.addAll(answers(page));
            ends.add(page.get(page.size() - 1).get("complete"));
            config.put("after", page.get(page.size() - 1).get("cursor"));
        }
        assertThat(ends).startsWith(false).doesNotContainNull();
        assertThat(rows).containsExactlyInAnyOrderElementsOf(Answers.multiset(graph.ofNeo4j(query)));
        assertThatThrownBy(() -> graph.enumerate(query, Map.of("maxProbes", 20, "onSparse", "fail")))
                .hasMessageContaining("maxProbes (20)");
    }

    @Test
    void aPageThatStartsAmongChangedRowsRepeatsThemAndSaysSo() {
        graph.database.run("CREATE (:Shelf {items: [1, 2, 3]})");
        String query = "MATCH (s:Shelf) UNWIND s.items AS item RETURN item";
        Object cursor = graph.enumerate(query, Map.of()).get(1).get("cursor");
        graph.database.run("MATCH (s:Shelf) SET s.items = [2, 3]");

        List<Map<String, Object>> page = graph.enumerate(query, Map.of("after", cursor));
        graph.database.run("MATCH (s:Shelf) DELETE s");

        assertThat(answers(page)).containsExactly("{item=2}", "{item=3}");
        assertThat(page.get(0).get("warnings").toString()).contains("again");
    }
}
