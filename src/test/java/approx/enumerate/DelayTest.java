package approx.enumerate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.count.Counting;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.SkewedGraphs;
import approx.support.TiledGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;

/** The promises of a stream, in counted reads. */
@Tag("slow")
class DelayTest {
    private static final String TRIANGLES = "MATCH (a)-[:R]->(b)-[:R]->(c)-[:R]->(a) RETURN a, b, c";
    private static final String MARKED = "MATCH (a {marked: true})-[:R]->(b) RETURN a, b";
    private static final int SEEDS = 21;

    /** Paths of three nodes, closed to triangles from a share of the ids on. */
    private static MemoryGraph triangles(int nodes, double from) {
        MemoryGraph graph = new MemoryGraph();
        for (int first = 0; first + 3 <= nodes; first += 3) {
            IntStream.range(0, 3).forEach(node -> graph.addNode());
            graph.addRelationship(first, "R", first + 1);
            graph.addRelationship(first + 1, "R", first + 2);
            if (first >= from * nodes) {
                graph.addRelationship(first + 2, "R", first);
            }
        }
        return graph;
    }

    /** The medians of the reads before the first row, and of the most between two of the first 1,500. */
    private static long[] medianReads(Graph graph) {
        long[] first = new long[SEEDS];
        long[] between = new long[SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            CountingGraph counted = new CountingGraph(graph);
            Enumeration stream = Calls.stream(counted, TRIANGLES, 0.01, 0.001, Map.of("randomSeed", seed), false);
            assertThat(stream.next()).isNotNull();
            first[seed] = counted.reads();
            for (int row = 1; row < 1500; row++) {
                long before = counted.reads();
                assertThat(stream.next()).isNotNull();
                between[seed] = Math.max(between[seed], counted.reads() - before);
            }
        }
        Arrays.sort(first);
        Arrays.sort(between);
        return new long[] {first[SEEDS / 2], between[SEEDS / 2]};
    }

    private static void assertReadsDoNotGrow(IntFunction<Graph> ofSize) {
        long[] small = medianReads(ofSize.apply(100_000));
        long[] large = medianReads(ofSize.apply(1_000_000));
        assertThat(large[0]).as("reads before the first row").isBetween(1L, 2 * small[0]);
        assertThat(large[1]).as("most reads between two rows").isBetween(1L, 2 * small[1]);
    }

    @Test
    void readsDoNotGrowWithTheGraph() {
        assertReadsDoNotGrow(nodes -> new TiledGraph(triangles(12, 0.7), nodes / 12));
    }

    @Test
    void readsDoNotGrowWhenAllAnswersHaveTheHighestIds() {
        assertReadsDoNotGrow(nodes -> triangles(nodes, 0.98));
    }

    /** Copies of a ring of 1,000 with so many marked nodes. */
    private static Graph marked(int perThousand, int thousands) {
        MemoryGraph tile = SkewedGraphs.ring(1000);
        IntStream.range(0, perThousand).forEach(node -> tile.setProperty(EntityKind.NODE, node, "marked", Values.TRUE));
        return new TiledGraph(tile, thousands);
    }

    @Test
    void justAboveTheThresholdNearlyEverySeedGivesEveryAnswer() {
        // Each answer has a candidate of its own and M is 1, so the bound has no slack. A third of the candidates lie
        // beyond the first 100,000 probes, and a step may spend 4,300.
        Graph graph = marked(2, 150);
        long whole = IntStream.range(0, 200)
                .filter(seed -> Calls.enumerate(
                                        graph,
                                        "MATCH (a {marked: true}) RETURN a",
                                        0,
                                        0.00199,
                                        Map.of("randomSeed", seed))
                                .size()
                        == 300)
                .count();
        // At 99%, seven or more of 200 fail with probability 0.004.
        assertThat(whole).isGreaterThanOrEqualTo(194);
    }

    @Test
    void farBelowTheThresholdTheStreamGivesUpAndSaysSo() {
        Graph graph = marked(1, 1000);
        List<Enumeration.Row> rows = Calls.enumerate(graph, MARKED, 0, 0.5, Map.of("randomSeed", 1));
        assertThat(rows.size()).isBetween(50, 200);
        assertThat(rows.get(rows.size() - 1).complete()).isFalse();
        assertThat(rows.subList(0, rows.size() - 1)).allMatch(row -> row.complete() == null);

        Enumeration failing = Calls.stream(graph, MARKED, 0, 0.5, Map.of("randomSeed", 1, "onSparse", "fail"), false);
        assertThat(Calls.take(failing, rows.size())).isEqualTo(rows);
        assertThatThrownBy(failing::next).hasMessageContaining("Lower gamma");
    }

    @Test
    void givingUpWithNoRowToMarkIsAnErrorUnlessToldToStop() {
        Graph graph = marked(0, 1000);
        String query = "MATCH (a) WHERE NOT (a)-->() RETURN a";
        assertThatThrownBy(() -> Calls.enumerate(graph, query, 0, 0.5, Map.of()))
                .hasMessageContaining("Lower gamma");
        assertThat(Calls.enumerate(graph, query, 0, 0.5, Map.of("onSparse", "stop")))
                .isEmpty();
        assertThat(Calls.enumerate(marked(0, 100), query, 0, 1, Map.of())).isEmpty();
    }

    @Test
    void gammaZeroAndTheStoresOrderNeverGiveUp() {
        Graph graph = marked(1, 300);
        List<Enumeration.Row> shuffled = Calls.enumerate(graph, MARKED, 0, 0, Map.of());
        List<Enumeration.Row> stored = Calls.enumerate(graph, MARKED, 0, 1, Map.of("order", "store"));
        assertThat(shuffled).hasSize(300).last().matches(Enumeration.Row::complete);
        assertThat(stored.stream().map(row -> ((VirtualNodeValue) row.answer().get("a")).id()))
                .hasSize(300)
                .isSorted();
    }

    @Test
    void aHubThatOwnsAllAnswersIsFoundBeforeGivingUp() {
        MemoryGraph graph = SkewedGraphs.ring(300_000);
        long hub = graph.addNode();
        graph.setProperty(EntityKind.NODE, hub, "marked", Values.TRUE);
        IntStream.range(0, 3100).forEach(node -> graph.addRelationship(hub, "R", node));
        for (int seed = 0; seed < 5; seed++) {
            assertThat(Calls.enumerate(graph, MARKED, 0, 0.01, Map.of("randomSeed", seed)))
                    .hasSize(3100);
        }
    }

    @Test
    void theRowsOfAHubAreFoundAsTheyArePulled() {
        MemoryGraph star = new MemoryGraph();
        long hub = star.addNode("Hub");
        IntStream.range(0, 50_000).forEach(leaf -> star.addRelationship(hub, "R", star.addNode()));
        CountingGraph counted = new CountingGraph(star);
        Enumeration stream = Calls.stream(counted, "MATCH (a)<--(:Hub)-->(b) RETURN a, b", 0, 0.001, Map.of(), false);
        assertThat(Calls.take(stream, 100)).hasSize(100);
        assertThat(counted.reads()).isLessThan(1000);
    }

    @Test
    void threeComponentsOnTenMillionNodes() {
        Graph graph = new TiledGraph(SkewedGraphs.ring(10), 1_000_000);
        String query = "q(x, y, z) := x <> y and y <> z and x <> z and not edge(x, y)";
        CountingGraph counted = new CountingGraph(graph);
        List<Enumeration.Row> rows = Calls.take(Calls.stream(counted, query, 0, 0.001, Map.of(), true), 1000);
        assertThat(rows.stream().map(Enumeration.Row::answer).distinct()).hasSize(1000);
        assertThat(counted.reads()).isLessThan(20_000);

        Enumeration rest = Calls.stream(
                graph, query, 0, 0.001, Map.of("after", rows.get(499).cursor()), true);
        assertThat(Calls.take(rest, 500)).isEqualTo(rows.subList(500, 1000));

        Counting.Result count = Calls.count(graph, query, Map.of("randomSeed", 1));
        assertThat(1e7 * (1e7 - 3) * (1e7 - 2))
                .isBetween(count.interval().lower(), count.interval().upper());
        assertThat(count.converged()).isTrue();
        assertThat(count.count()).isEmpty();
    }
}
