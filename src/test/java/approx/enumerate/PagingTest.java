package approx.enumerate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.support.SkewedGraphs;
import approx.support.TiledGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.values.virtual.MapValue;

@Tag("slow")
class PagingTest {
    private static final String EDGES = "MATCH (a)-[r]->(b) RETURN a, r, b";

    private static List<MapValue> answers(List<Enumeration.Row> rows) {
        return rows.stream().map(Enumeration.Row::answer).toList();
    }

    private static List<Enumeration.Row> page(
            Graph graph, String query, Map<String, ?> config, String after, int size) {
        Map<String, Object> resumed = new HashMap<>(config);
        resumed.put("after", after);
        return Calls.take(Calls.stream(graph, query, 0, 0.001, resumed, true), size);
    }

    private static List<MapValue> allPages(
            Graph graph, String query, Map<String, ?> config, int size, Runnable between) {
        List<MapValue> joined = new ArrayList<>();
        for (List<Enumeration.Row> page = page(graph, query, config, null, size);
                !page.isEmpty();
                page = page(graph, query, config, page.get(page.size() - 1).cursor(), size)) {
            joined.addAll(answers(page));
            between.run();
        }
        return joined;
    }

    @Test
    void pagesAndPartitionsOfRandomFormulasEachJoinToTheWhole() {
        int withRows = 0;
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            MemoryGraph graph = RandomMemoryGraphs.small(random);
            RandomFormula formula = new RandomFormulas(random, graph).next();
            Map<String, Object> config =
                    Map.of("params", formula.params(), "order", seed % 2 == 0 ? "store" : "shuffled");
            List<MapValue> whole = answers(Calls.enumerate(graph, formula.text(), 0, 0, config));
            withRows += whole.isEmpty() ? 0 : 1;
            assertThat(allPages(graph, formula.text(), config, 1 + whole.size() / 5, () -> {}))
                    .as("pages of %s", formula)
                    .containsExactlyInAnyOrderElementsOf(whole);
            assertPartitionsJoin(graph, formula.text(), formula.params(), whole);
        }
        assertThat(withRows).isGreaterThan(50);
    }

    private static void assertPartitionsJoin(Graph graph, String query, Map<String, ?> params, List<MapValue> whole) {
        List<MapValue> joined = new ArrayList<>();
        for (int partition = 0; partition < 3; partition++) {
            Map<String, Object> config =
                    new HashMap<>(Map.of("params", params, "partition", partition, "partitions", 3));
            List<MapValue> part = allPages(graph, query, config, 1 + whole.size() / 6, () -> {});
            joined.addAll(part);
            config.putAll(Map.of("relativeError", 0, "eps", 0));
            assertThat(Calls.count(graph, query, config).count()).as(query).hasValue(part.size());
        }
        assertThat(joined).as("partitions of %s", query).containsExactlyInAnyOrderElementsOf(whole);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (a:A)-[r]-(b)-[s]-(c) RETURN a, r, b, s, c",
                "MATCH (a)-[r:R]->(b), (c:B) RETURN a, r, b, c",
                "MATCH p = (:A)-[*1..2]->() RETURN p",
                "MATCH (a)-[r]->(b)<-[s]-(a) RETURN r, s",
                "MATCH ()-[r]->()-->() RETURN DISTINCT r"
            })
    void matchesThatNoWriteTouchesComeExactlyOnce(String query) {
        for (int seed = 0; seed < 10; seed++) {
            MemoryGraph graph = RandomMemoryGraphs.of(new Random(seed), 12, 30);
            List<MapValue> before = answers(Calls.enumerate(graph, query, 0, 0, Map.of()));
            assertPartitionsJoin(graph, query, Map.of(), before);
            Random random = new Random(seed);
            List<Long> nodes = new ArrayList<>();
            IntStream.range(0, (int) graph.nodeIdBound())
                    .filter(graph.nodeCursor()::seek)
                    .forEach(id -> nodes.add((long) id));
            Set<MapValue> untouched = new HashSet<>(before);
            Set<MapValue> ever = new HashSet<>(before);
            int[] writes = {8};
            List<MapValue> paged = allPages(graph, query, Map.of("randomSeed", seed), 7, () -> {
                if (writes[0]-- > 0) {
                    long relationship = random.nextInt(30);
                    if (graph.relationshipCursor().seek(relationship)) {
                        graph.removeRelationship(relationship);
                    }
                    graph.setLabel(RandomMemoryGraphs.pick(random, nodes), "A", random.nextBoolean());
                    graph.addRelationship(RandomMemoryGraphs.pick(random, nodes), "R", graph.addNode("A", "B"));
                    List<MapValue> now = answers(Calls.enumerate(graph, query, 0, 0, Map.of()));
                    untouched.retainAll(new HashSet<>(now));
                    ever.addAll(now);
                }
            });
            assertThat(paged).doesNotHaveDuplicates();
            assertThat(new HashSet<>(paged).containsAll(untouched))
                    .as("no untouched match is lost")
                    .isTrue();
            assertThat(ever.containsAll(paged)).as("each row was a match").isTrue();
        }
    }

    @Test
    void aLatePageCostsNoMoreThanAnEarlyOne() {
        Graph graph = new TiledGraph(SkewedGraphs.ring(10), 100_000);
        List<Enumeration.Row> rows = page(graph, EDGES, Map.of(), null, 20_000);
        CountingGraph early = new CountingGraph(graph);
        CountingGraph late = new CountingGraph(graph);
        assertThat(page(early, EDGES, Map.of(), rows.get(9).cursor(), 10)).isEqualTo(rows.subList(10, 20));
        assertThat(page(late, EDGES, Map.of(), rows.get(19_989).cursor(), 10)).isEqualTo(rows.subList(19_990, 20_000));
        assertThat(late.reads()).isEqualTo(early.reads());
    }

    @Test
    void aPartitionDoesOnlyItsShareOfTheWork() {
        Graph graph = new TiledGraph(SkewedGraphs.ring(10), 4000);
        CountingGraph whole = new CountingGraph(graph);
        CountingGraph part = new CountingGraph(graph);
        Calls.enumerate(whole, EDGES, 0, 0, Map.of());
        assertThat(Calls.enumerate(part, EDGES, 0, 0, Map.of("partition", 3, "partitions", 8)))
                .hasSize(5000);
        assertThat(part.reads()).isEqualTo(whole.reads() / 8);
    }

    @Test
    void aCursorIsRefusedForAnythingButItsOwnStream() {
        Graph graph = SkewedGraphs.ring(10);
        String query = "MATCH (a)-->(b) WHERE id(a) > $least RETURN a";
        Map<String, Object> config = Map.of("params", Map.of("least", 1));
        String cursor = page(graph, query, config, null, 1).get(0).cursor();
        assertThatThrownBy(() -> page(graph, EDGES, config, cursor, 1)).hasMessageContaining("another query");
        assertThatThrownBy(() -> page(graph, query, Map.of("params", Map.of("least", 2)), cursor, 1))
                .hasMessageContaining("another query");
        assertThatThrownBy(() -> page(graph, query, Map.of("params", Map.of("least", 1), "order", "store"), cursor, 1))
                .hasMessageContaining("another order");
        assertThatThrownBy(() -> page(graph, query, config, cursor.replace("ac1:", "ac2:"), 1))
                .hasMessageContaining("newer than this release");
        assertThatThrownBy(() -> page(graph, query, config, "next", 1)).hasMessageContaining("is not a cursor");
        for (int cut = 4; cut < cursor.length(); cut++) {
            String shorter = cursor.substring(0, cut);
            String changed = shorter + (cursor.charAt(cut) == 'A' ? 'B' : 'A') + cursor.substring(cut + 1);
            assertThatThrownBy(() -> page(graph, query, config, shorter, 1)).hasMessageContaining("damaged");
            assertThatThrownBy(() -> page(graph, query, config, changed, 1)).hasMessageContaining("damaged");
        }
        assertThatThrownBy(() -> page(graph, EDGES + " LIMIT 3", Map.of("partitions", 2), null, 1))
                .hasMessageContaining("LIMIT in the query cannot go with after or partitions");
    }
}
