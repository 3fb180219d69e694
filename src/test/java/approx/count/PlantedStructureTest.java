package approx.count;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Graph;
import approx.sample.Sampling;
import approx.support.ArrayGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.DirectedPattern;
import approx.support.PlantedStructure;
import approx.support.RepeatedCalls;
import approx.support.SkewedGraphs;
import approx.support.SparseIdGraph;
import approx.support.TiledGraph;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.values.virtual.VirtualNodeValue;

/** Small structures that own many answers. The benchmark's coverage run has more and larger cases. */
@Tag("slow")
class PlantedStructureTest {
    private static final int NODES = 200_000;
    private static final int SEEDS = 6;

    private static Map<String, Object> seeded(int seed) {
        return Map.of("randomSeed", seed, "relativeError", 0.1);
    }

    private static boolean holds(Counting.Result result, long truth) {
        return result.interval().lower() <= truth && truth <= result.interval().upper();
    }

    @ParameterizedTest
    @CsvSource({
        "CLIQUE, 14, SQUARE, false, false",
        "CLIQUE, 14, SQUARE, true, true",
        "BIPARTITE, 8, SQUARE, true, false",
        "STAR_IN, 120, THREE_IN, true, false",
        "STAR_IN, 120, THREE_IN, false, true",
        "STAR_OUT, 100, THREE_OUT, false, false",
        "PARALLEL, 500, TWO_IN, true, false",
        "REPEATED_TRIANGLE, 30, TRIANGLE, true, false"
    })
    void theIntervalHolds(
            PlantedStructure structure, int size, DirectedPattern pattern, boolean scattered, boolean sparseIds) {
        ArrayGraph graph = structure.plant(NODES, size, scattered).graph();
        long truth = pattern.count(graph);
        assertThat((double) pattern.count(structure.plant(NODES, 0, false).graph()))
                .isLessThan(0.85 * truth);
        RepeatedCalls calls = new RepeatedCalls(sparseIds ? new SparseIdGraph(graph) : graph);
        List<Counting.Result> results = IntStream.range(0, SEEDS)
                .mapToObj(seed -> calls.count(pattern.query(), seeded(seed)))
                .toList();

        assertThat(results)
                .allMatch(result -> result.converged() && result.warnings().isEmpty());
        // At 99%, two or more of six intervals miss with probability 0.0015.
        assertThat(results.stream().filter(result -> !holds(result, truth))).hasSizeLessThan(2);
    }

    @Test
    void aSampleGivesTheStructureItsShare() {
        PlantedStructure.Planted planted = PlantedStructure.STAR_IN.plant(NODES, 120, true);
        long centre = planted.nodes().stream()
                .max(Comparator.comparing(
                        node -> planted.graph().adjacency(false).degree(node.intValue())))
                .orElseThrow();
        double degree = planted.graph().adjacency(false).degree((int) centre);
        double share = degree * (degree - 1) * (degree - 2) / DirectedPattern.THREE_IN.count(planted.graph());
        List<Sampling.Row> rows =
                Calls.sample(planted.graph(), DirectedPattern.THREE_IN.query(), 1000, Map.of("randomSeed", 1));

        assertThat(share).isBetween(0.2, 0.8);
        // Binomial(1000, p) has a standard deviation of at most 15.9; this allows 3.5 of them.
        assertThat((double) rows.stream()
                        .filter(row -> ((VirtualNodeValue) row.answer().get("b")).id() == centre)
                        .count())
                .isCloseTo(1000 * share, Offset.offset(56.0));
        assertThat(rows).allMatch(row -> row.warnings().isEmpty());
    }

    @Test
    void aScreeningThatFallsShortSaysHowLargeAStructureMayBeUnseen() {
        Graph large = new TiledGraph(SkewedGraphs.ring(10), 10_000_000);
        for (String screening : List.of("bounded", "none")) {
            Map<String, Object> config = Map.of("screening", screening);
            assertThat(Calls.count(large, SkewedGraphs.THREE_PATHS, config).warnings())
                    .singleElement()
                    .asString()
                    .matches("A structure of fewer than \\d+ relationships.*screening: 'full'.*");
            assertThat(Calls.sample(large, SkewedGraphs.THREE_PATHS, 5, config))
                    .allMatch(row -> row.warnings().get(0).startsWith("A structure of fewer than"));
        }
    }

    @Test
    void aBoundedScreeningStopsGrowingWithTheGraphAndAFullOneGoesOn() {
        long[] reads = new long[2];
        for (int size = 0; size < 2; size++) {
            CountingGraph graph =
                    new CountingGraph(new TiledGraph(SkewedGraphs.ring(10), size == 0 ? 4_000_000 : 400_000_000));
            assertThat(Calls.count(graph, SkewedGraphs.THREE_PATHS, Map.of("randomSeed", 1))
                            .warnings())
                    .hasSize(1);
            reads[size] = graph.reads();
        }
        assertThat((double) reads[1]).isCloseTo(reads[0], Offset.offset(0.05 * reads[0]));
        assertThat(Calls.count(
                                new TiledGraph(SkewedGraphs.ring(10), 1_500_000),
                                SkewedGraphs.THREE_PATHS,
                                Map.of("screening", "full"))
                        .warnings())
                .isEmpty();
    }

    @Test
    void aSeededCountIsTheSameWhateverIsCachedAndThenReadsLess() {
        CountingGraph graph =
                new CountingGraph(PlantedStructure.CLIQUE.plant(NODES, 14, true).graph());
        RepeatedCalls calls = new RepeatedCalls(graph);
        Counting.Result first = calls.count(DirectedPattern.WEDGE.query(), seeded(1));
        long fresh = graph.reads();
        calls.count(DirectedPattern.SQUARE.query(), seeded(2));
        long before = graph.reads();

        assertThat(calls.count(DirectedPattern.WEDGE.query(), seeded(1))).isEqualTo(first);
        assertThat(graph.reads() - before).isLessThan(fresh / 2);
    }

    @Test
    void aRepeatedTriangleIsFoundInAGraphTooLargeToReadWhole() {
        ArrayGraph graph =
                PlantedStructure.REPEATED_TRIANGLE.plant(1_400_000, 60, true).graph();
        long truth = DirectedPattern.TRIANGLE.count(graph);
        Counting.Result result =
                Calls.count(graph, DirectedPattern.TRIANGLE.query(), Map.of("randomSeed", 1, "relativeError", 0.2));

        assertThat(60.0 * 60 * 60).isGreaterThan(0.25 * truth);
        assertThat(holds(result, truth) && !result.exact()).isTrue();
        assertThat(result.warnings()).isEmpty();
    }
}
