package approx.types;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.ApproxException;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.CountingGraph;
import approx.support.RecordingGuard;
import approx.types.TypeFrequencies.Frequency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeFrequenciesTest {
    /** Blocks of six ids: a directed triangle, the two ends of a relationship, and an unused id. */
    private static MemoryGraph blocks(int count, MemoryGraph graph) {
        for (int block = 0; block < count; block++) {
            long[] ids = LongStream.generate(graph::addNode).limit(6).toArray();
            for (int corner = 0; corner < 3; corner++) {
                graph.addRelationship(ids[corner], "R", ids[(corner + 1) % 3]);
            }
            graph.addRelationship(ids[3], "R", ids[4]);
            graph.removeNode(ids[5]);
        }
        return graph;
    }

    private static MemoryGraph blocks(int count) {
        return blocks(count, new MemoryGraph());
    }

    private static String typeOf(Graph graph, long... centres) {
        return NeighbourhoodType.of(graph, centres, 1, View.EVERYTHING).toString();
    }

    /** All blocks are alike, so the first stands for each, and the second for each other one. */
    private static Map<String, Double> truth(Graph graph, int blocks, int centres) {
        Map<String, Double> truth = new HashMap<>();
        for (long first = 0; first < 5; first++) {
            if (centres == 1) {
                truth.merge(typeOf(graph, first), 1 / 5.0, Double::sum);
                continue;
            }
            for (long second = 0; second < 5; second++) {
                truth.merge(typeOf(graph, first, second), 1 / 25.0 / blocks, Double::sum);
                truth.merge(typeOf(graph, first, 6 + second), (blocks - 1) / 25.0 / blocks, Double::sum);
            }
        }
        return truth;
    }

    private static List<Frequency> estimate(Graph graph, int centres, double lambda, long seed) {
        return TypeFrequencies.estimate(graph, 1, centres, View.EVERYTHING, lambda, 0.99, seed);
    }

    /** At 99% the sample has 6.3 / lambda^2 tuples, so lambda is five standard deviations or more: no seed may fail. */
    @ParameterizedTest
    @CsvSource({"4000, 1", "4000, 2", "20, 2"})
    void everyFrequencyIsWithinLambda(int blocks, int centres) {
        MemoryGraph graph = blocks(blocks);
        Map<String, Double> truth = truth(graph, blocks, centres);
        double lambda = 0.04;
        for (int seed = 0; seed < 10; seed++) {
            List<Frequency> rows = estimate(graph, centres, lambda, seed);
            Map<String, Double> unlisted = new HashMap<>(truth);
            for (Frequency row : rows) {
                assertThat(unlisted.remove(row.type()))
                        .isCloseTo(row.frequency(), within(lambda))
                        .isBetween(row.lower(), row.upper());
                assertThat(row.upper()).isEqualTo(row.frequency() + lambda);
                assertThat(typeOf(
                                graph,
                                row.example().stream().mapToLong(id -> id).toArray()))
                        .isEqualTo(row.type());
            }
            assertThat(unlisted.values()).allMatch(share -> share <= lambda);
            assertThat(rows).extracting(row -> -row.frequency()).isSorted();
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "2"})
    void fewTuplesAreCountedExactly(int centres) {
        MemoryGraph graph = blocks(7);
        Map<String, Double> truth = truth(graph, 7, centres);
        List<Frequency> rows = estimate(graph, centres, 0.05, 1);
        assertThat(rows).hasSize(truth.size()).isEqualTo(estimate(graph, centres, 0.05, 2));
        for (Frequency row : rows) {
            assertThat(truth.get(row.type())).isCloseTo(row.frequency(), within(1e-12));
            assertThat(row.frequency()).isEqualTo(row.lower()).isEqualTo(row.upper());
        }
    }

    @Test
    void tiesAreInTheOrderOfTheStrings() {
        assertThat(estimate(blocks(2), 1, 0.05, 1).subList(1, 3))
                .allMatch(row -> row.frequency() == 0.2)
                .extracting(Frequency::type)
                .isSorted();
    }

    @Test
    void aSeedFixesTheSample() {
        MemoryGraph graph = blocks(1000);
        assertThat(estimate(graph, 1, 0.1, 5))
                .isEqualTo(estimate(graph, 1, 0.1, 5))
                .isNotEqualTo(estimate(graph, 1, 0.1, 6));
    }

    @Test
    void readsDoNotGrowWithTheGraph() {
        CountingGraph small = new CountingGraph(blocks(1000));
        CountingGraph large = new CountingGraph(blocks(30_000));
        estimate(small, 2, 0.05, 1);
        estimate(large, 2, 0.05, 1);
        assertThat(large.reads()).isLessThan(small.reads() * 11 / 10);
    }

    @Test
    void fewNodesAmongManyIdsCostOneSweep() {
        MemoryGraph graph = new MemoryGraph();
        assertThat(estimate(graph, 2, 0.05, 1)).isEmpty();
        LongStream.range(0, 100_000).forEach(id -> graph.removeNode(graph.addNode()));
        assertThat(estimate(graph, 2, 0.05, 1)).isEmpty();
        assertThat(estimate(withInflatedCount(graph), 2, 0.05, 1)).isEmpty();

        CountingGraph counting = new CountingGraph(blocks(20, graph));
        assertThat(estimate(counting, 2, 0.05, 1).get(0).frequency()).isCloseTo(0.36 * 19 / 20, within(0.05));
        assertThat(counting.reads()).isLessThan(200_000);
    }

    @Test
    void aCountThatIncludesHiddenNodesPlaysNoPart() {
        for (MemoryGraph graph : List.of(blocks(3), blocks(1000))) {
            assertThat(estimate(withInflatedCount(graph), 1, 0.1, 1)).isEqualTo(estimate(graph, 1, 0.1, 1));
        }
    }

    private static Graph withInflatedCount(Graph graph) {
        return new ForwardingGraph(graph) {
            @Override
            public boolean countsAreExact() {
                return false;
            }

            @Override
            public long nodeCount(int label) {
                return 1_000_000_000;
            }
        };
    }

    @Test
    void aSampleOverTheLimitIsRefusedWithALambdaThatWorks() {
        assertThatThrownBy(() -> estimate(blocks(1), 1, 0.00079, 1))
                .isInstanceOf(ApproxException.class)
                .hasMessageContainingAll("10,000,000", "a lambda of 0.00080 or more");
        assertThat(TypeFrequencies.sampleSize(0.0008, 0.99)).isBetween(9_000_000L, 10_000_000L);
        assertThatThrownBy(() -> estimate(blocks(1), 1, Double.NaN, 1)).hasMessageContaining("lambda must be above 0");
    }

    @Test
    void theTallyIsCharged() {
        RecordingGuard guard = new RecordingGuard();
        MemoryGraph graph = new MemoryGraph(guard);
        LongStream.range(0, 500).forEach(id -> graph.addNode("L" + id));
        List<Frequency> rows = estimate(graph, 2, 0.05, 1);
        assertThat(guard.held()).isGreaterThan(100L * rows.size());
    }
}
