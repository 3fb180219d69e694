package approx.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.SkewedGraphs;
import approx.support.TiledGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;

class SamplingTest {
    private static final int[] FAN_OUTS = {1, 3, 10, 40, 200, 1000};

    private static long id(Sampling.Row row, String column) {
        return ((VirtualNodeValue) row.answer().get(column)).id();
    }

    /** The leaves come first, and an equal number of them belongs to the stars of each size, so each is one answer. */
    private static MemoryGraph stars() {
        MemoryGraph graph = new MemoryGraph();
        IntStream.range(0, 3000 * FAN_OUTS.length).forEach(leaf -> graph.addNode());
        int leaf = 0;
        for (int fanOut : FAN_OUTS) {
            for (int star = 0; star < 3000 / fanOut; star++) {
                long centre = graph.addNode("Centre");
                for (int ray = 0; ray < fanOut; ray++) {
                    graph.addRelationship(centre, "R", leaf++);
                }
            }
        }
        return graph;
    }

    @ParameterizedTest
    @ValueSource(strings = {"MATCH (a:Centre)-[:R]->(b) RETURN a, b", "q(a, b) := Centre(a) and R(a, b)"})
    @Tag("slow")
    void isUniformOverAnswersWhereLeadersHaveFromOneToAThousand(String query) {
        MemoryGraph tile = stars();
        Graph graph = new TiledGraph(tile, 10_000);
        long[] cells = new long[60];
        for (int seed = 0; seed < 6; seed++) {
            CountingGraph counted = new CountingGraph(graph);
            List<Sampling.Row> rows = Calls.sample(counted, query, 500, Map.of("randomSeed", seed));
            assertThat(rows.stream().distinct()).hasSize(500);
            assertThat(counted.reads()).isLessThan(graph.nodeIdBound() / 10);
            rows.forEach(row -> cells[(int) (id(row, "b") % tile.nodeIdBound() / 300)]++);
        }
        assertThat(chiSquare(cells, 50)).isLessThan(98.3);
    }

    /** For 60 cells it has 59 degrees of freedom, and passes 98.3 once in 1,000 times. */
    private static double chiSquare(long[] cells, double expected) {
        return Arrays.stream(cells)
                .mapToDouble(count -> (count - expected) * (count - expected) / expected)
                .sum();
    }

    @Test
    void isUniformWhenItReadsAllAnswers() {
        MemoryGraph graph = SkewedGraphs.ring(60);
        long[] cells = new long[60];
        for (int seed = 0; seed < 300; seed++) {
            Calls.sample(graph, "q(a, b) := R(a, b)", 10, Map.of("randomSeed", seed))
                    .forEach(row -> cells[(int) id(row, "a")]++);
        }
        assertThat(chiSquare(cells, 50)).isLessThan(98.3);
    }

    @Test
    void givesTheHubsOfTheRingTheirShare() {
        MemoryGraph ring = SkewedGraphs.hubRing(1_000_000).graph();
        Map<String, Object> seeded = Map.of("randomSeed", 1);
        List<Sampling.Row> half = Calls.sample(ring, SkewedGraphs.HALF_AT_HUBS, 2000, seeded);
        // Binomial(2000, 1/2) has a standard deviation of 22.4; this allows 3.5 of them.
        assertThat(half.stream().filter(row -> id(row, "a") >= 1_000_000).count())
                .isBetween(922L, 1078L);
        // All but 1 wedge in 2,900 has a hub in the middle, so 4 or more others in 500 have probability 0.00003.
        List<Sampling.Row> wedges = Calls.sample(ring, SkewedGraphs.WEDGES, 500, seeded);
        assertThat(wedges.stream().filter(row -> id(row, "b") >= 1_000_000).count())
                .isGreaterThan(496);
        assertThat(wedges).allMatch(row -> id(row, "a") != id(row, "c") && row.certain());
    }

    @Test
    void weighsThePartsOfAUnionByTheirAnswers() {
        Graph graph = new TiledGraph(SkewedGraphs.ring(10), 1_000_000);
        String query = "MATCH (a) RETURN 1 AS part UNION ALL MATCH ()--()--() RETURN 2 AS part";
        long first = Calls.sample(graph, query, 3000, Map.of("randomSeed", 1)).stream()
                .filter(row -> row.answer().get("part").equals(Values.longValue(1)))
                .count();
        // Binomial(3000, 1/3) has a standard deviation of 25.8; this allows 3.5 of them.
        assertThat(first).isBetween(910L, 1090L);
    }

    @Test
    void givesAllAnswersIfThereAreFewer() {
        Graph graph = new TiledGraph(SkewedGraphs.ring(10), 2000);
        assertThat(Calls.sample(graph, "q(a, b) := R(a, b)", 50_000, Map.of()).stream()
                        .distinct())
                .hasSize(20_000);
        assertThat(Calls.sample(graph, "q(a) := R(a, a)", 5, Map.of())).isEmpty();
        assertThatThrownBy(() -> Calls.sample(graph, "q(a) := R(a, a)", 5, Map.of("maxProbes", 5000)))
                .hasMessageContaining("maxProbes (5000)");
    }
}
