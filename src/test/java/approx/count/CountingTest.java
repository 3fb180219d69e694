package approx.count;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.estimate.CandidateSweep;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.sampling.Interval;
import approx.support.ArrayGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.RepeatedCalls;
import approx.support.SkewedGraphs;
import approx.support.SkewedGraphs.Skewed;
import approx.support.SparseIdGraph;
import approx.support.TiledGraph;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.values.storable.Values;

@Tag("slow")
class CountingTest {
    private static final int SEEDS = 20;
    private static final Skewed RING = SkewedGraphs.hubRing(200_000);

    static Stream<Skewed> skewedGraphs() {
        return Stream.of(
                RING,
                SkewedGraphs.powerLaw(120_000),
                SkewedGraphs.mostlyDeleted(300_000),
                SkewedGraphs.rareLabel(100_000));
    }

    private static boolean holds(Interval interval, double truth) {
        return interval.lower() <= truth && truth <= interval.upper();
    }

    /** Returns how many of the counts were sampled. */
    private static int assertCovers(Graph graph, String query, double truth, Map<String, ?> config, int seeds) {
        int missed = 0;
        int sampled = 0;
        for (int seed = 0; seed < seeds; seed++) {
            Map<String, Object> seeded = new HashMap<>(config);
            seeded.put("randomSeed", seed);
            Counting.Result result = Calls.count(graph, query, seeded);
            assertThat(result.converged()).as(query).isTrue();
            assertThat(result.proved()).isEqualTo(result.exact() || config.containsKey("maxDegree"));
            if (config.get("relativeError") instanceof Double error) {
                assertThat(result.interval().halfWidth())
                        .isLessThanOrEqualTo(error * result.interval().estimate());
            }
            missed += holds(result.interval(), truth) ? 0 : 1;
            sampled += result.exact() ? 0 : 1;
        }
        // At 99%, three or more of at most 20 intervals miss with probability 0.001.
        assertThat(missed).as(query).isLessThanOrEqualTo(2);
        return sampled;
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("skewedGraphs")
    @Tag("slow")
    void theIntervalHoldsOnSkewedGraphs(Skewed skewed) {
        for (SkewedGraphs.Case tried : skewed.cases()) {
            assertCovers(skewed.graph(), tried.query(), tried.truth(), Map.of("relativeError", 0.15), SEEDS);
        }
    }

    @Test
    void hubsAreMetWhereOnlyNodesCanLead() {
        long truth = SkewedGraphs.wedges(RING.graph());
        assertThat(assertCovers(RING.graph(), SkewedGraphs.FORMULA_WEDGES, truth, Map.of("relativeError", 0.15), SEEDS))
                .isEqualTo(SEEDS);
    }

    @Test
    void oneRelationshipBetweenTwoHubsIsMet() {
        MemoryGraph graph = SkewedGraphs.hubRing(200_000).graph();
        long before = SkewedGraphs.threePaths(graph);
        graph.addRelationship(200_000, "R", 200_001);
        long truth = SkewedGraphs.threePaths(graph);
        assertThat((double) truth / before).isGreaterThan(1.09);
        assertCovers(graph, SkewedGraphs.THREE_PATHS, truth, Map.of("relativeError", 0.05), 5);
    }

    @Test
    void aHubInAShortListIsMet() {
        MemoryGraph graph = SkewedGraphs.ring(700_000);
        IntStream.range(0, 10_000).forEach(node -> graph.setLabel(node, "Rare", true));
        IntStream.range(0, 150).forEach(node -> graph.addRelationship(77, "R", 20_000 + node));
        String query = "MATCH (a)--(:Rare)--(b) RETURN count(*)";
        assertCovers(graph, query, 9999 * 2 + 152 * 151, Map.of("relativeError", 0.1), SEEDS);
    }

    @Test
    @Tag("slow")
    void aSampleReadsLittleOfWhatAnExactCountDoes() {
        CountingGraph sampled = new CountingGraph(RING.graph());
        CountingGraph swept = new CountingGraph(RING.graph());
        Calls.count(sampled, SkewedGraphs.WEDGES, Map.of("randomSeed", 1));
        Counting.Result exact = Calls.count(swept, SkewedGraphs.WEDGES, Map.of("relativeError", 0));
        assertThat(exact.count()).hasValue(SkewedGraphs.wedges(RING.graph()));
        assertThat(sampled.reads()).isLessThan(swept.reads() / 10);
    }

    @Test
    void aSweepGoesOnWhereTheAttemptAtAQuickOneStopped() {
        // Only the smaller ring has few enough candidates for that attempt.
        assertThat(readsOfARing(CandidateSweep.SMALL_SIZE)).isLessThan(readsOfARing(CandidateSweep.SMALL_SIZE + 100));
    }

    /** Each node points to the next six, so none lies on a cycle of three. */
    private static long readsOfARing(int nodes) {
        int[] sources = IntStream.range(0, 6 * nodes).map(id -> id / 6).toArray();
        int[] targets = IntStream.range(0, 6 * nodes)
                .map(id -> (id / 6 + 1 + id % 6) % nodes)
                .toArray();
        CountingGraph ring = new CountingGraph(new ArrayGraph(nodes, sources, targets));
        String query = "MATCH (a) WHERE NOT EXISTS { (a)-->()-->()-->(a) }";
        assertThat(Calls.count(ring, query, Map.of("relativeError", 0)).count()).hasValue(nodes);
        assertThat(ring.reads()).isGreaterThan(2 * CandidateSweep.SMALL_WORK);
        return ring.reads();
    }

    private static Graph paths(long copies) {
        MemoryGraph tile = new MemoryGraph();
        IntStream.range(0, 5).forEach(node -> tile.addNode(node < 2 ? "A" : "B"));
        IntStream.range(0, 4).forEach(node -> tile.addRelationship(node, "R", node + 1));
        return new TiledGraph(tile, copies);
    }

    @Test
    void aDeclaredDegreeProvesASampledInterval() {
        Map<String, Object> config = Map.of("maxDegree", 2, "relativeError", 0.1);
        assertThat(assertCovers(paths(10_000_000), SkewedGraphs.WEDGES, 6e7, config, SEEDS))
                .isEqualTo(SEEDS);
    }

    @Test
    void lambdaBoundsTheAdditiveErrorAndEveryTargetIsMet() {
        Graph graph = paths(10_000_000);
        assertCovers(graph, SkewedGraphs.WEDGES, 6e7, Map.of("lambda", 0.05), SEEDS);
        assertCovers(graph, SkewedGraphs.WEDGES, 6e7, Map.of("lambda", 0.5, "relativeError", 0.03), 3);
        Counting.Result result = Calls.count(graph, SkewedGraphs.WEDGES, Map.of("lambda", 0.01, "relativeError", 0.5));
        assertThat(result.interval().halfWidth()).isBetween(1.0, 0.01 * 5e7);
    }

    @Test
    void theCountStoreAnswersWithoutARead() {
        CountingGraph graph = new CountingGraph(paths(1_000_000));
        assertThat(Calls.count(graph, "MATCH (:A)", Map.of()).count()).hasValue(2_000_000);
        assertThat(Calls.count(graph, "MATCH ()-[:R]->(:B)", Map.of()).count()).hasValue(3_000_000);
        assertThat(Calls.count(graph, "MATCH (:A), (:B)", Map.of()).count()).hasValue(6_000_000_000_000L);
        Counting.Result none = Calls.count(graph, "MATCH (:A)--(:C)--()", Map.of());
        assertThat(none.count()).hasValue(0);
        assertThat(none.warnings()).singleElement().asString().contains("no label C");
        assertThat(graph.reads()).isZero();
    }

    @Test
    void aDisconnectedPatternIsCountedWithoutWalkingTheProduct() {
        CountingGraph graph = new CountingGraph(paths(10_000));
        String query = "MATCH (a:A), (b:B) WHERE NOT (a)--(b) RETURN count(*)";
        assertThat(Calls.count(graph, query, Map.of("relativeError", 0)).count())
                .hasValue(20_000L * 30_000 - 10_000);
        assertThat(Calls.count(graph, "MATCH ()-->(), ()-->()", Map.of("relativeError", 0))
                        .count())
                .hasValue(40_000L * 39_999);
        assertThat(graph.reads()).isLessThan(1_000_000);
    }

    @Test
    void aSparseValueJoinIsLookedUpAndADenseOneSampled() {
        MemoryGraph graph = SkewedGraphs.ring(50_000);
        for (int node = 0; node < 50_000; node++) {
            graph.setProperty(EntityKind.NODE, node, "email", Values.longValue(node % 49_990));
            graph.setProperty(EntityKind.NODE, node, "age", Values.longValue(node % 50));
        }
        CountingGraph counted = new CountingGraph(graph);
        String duplicates = "MATCH (a), (b) WHERE a.email = b.email AND a <> b RETURN a, b";
        assertThat(Calls.count(counted, duplicates, Map.of()).count()).hasValue(20);
        assertThat(Calls.sample(counted, duplicates, 100, Map.of())).hasSize(20);
        assertThat(Calls.enumerate(counted, duplicates, 0, 0, Map.of())).hasSize(20);
        assertThat(counted.reads()).isLessThan(100 * 50_000);
        assertThat(assertCovers(graph, "MATCH (a), (b) WHERE a.age = b.age", 5e7, Map.of("relativeError", 0.2), 5))
                .isEqualTo(5);
    }

    @Test
    void noHitsIsNoCertainZero() {
        MemoryGraph graph = SkewedGraphs.ring(100_000);
        graph.setProperty(EntityKind.NODE, 5, "marked", Values.TRUE);
        String query = "MATCH (a {marked: true})-->(b) RETURN count(*)";
        Counting.Result capped = Calls.count(graph, query, Map.of("maxProbes", 1000, "randomSeed", 1));
        assertThat(capped.interval().estimate()).isZero();
        assertThat(capped.interval().upper()).isGreaterThan(1);
        assertThat(capped.exact() || capped.converged()).isFalse();
        assertThat(capped.probes()).isEqualTo(1000);
        assertThat(capped.warnings()).anyMatch(it -> it.contains("maxProbes")).anyMatch(it -> it.contains("No answer"));

        Counting.Result swept = Calls.count(graph, query, Map.of("randomSeed", 1));
        assertThat(swept.count()).hasValue(1);
        assertThat(swept.probes()).isLessThan(150_000);
    }

    @Test
    void aSeedGivesTheSameCountAtAnyConcurrency() {
        for (String query : new String[] {SkewedGraphs.WEDGES, SkewedGraphs.THREE_PATHS}) {
            assertThat(Calls.count(RING.graph(), query, Map.of("randomSeed", 3, "concurrency", 4)))
                    .isEqualTo(Calls.count(RING.graph(), query, Map.of("randomSeed", 3, "concurrency", 1)));
        }
    }

    @Test
    void aHubIsNamedOrSkipped() {
        assertThatThrownBy(() -> Calls.count(RING.graph(), SkewedGraphs.WEDGES, Map.of("maxDegree", 3)))
                .hasMessageMatching(".*NODE:20000[0-4] has 8000 relationships, more than maxDegree \\(3\\).*");
        Map<String, Object> skipping = Map.of("maxDegree", 3, "onHub", "skip", "relativeError", 0);
        assertThat(Calls.count(RING.graph(), SkewedGraphs.WEDGES, skipping).count())
                .hasValue(400_000);
        assertThat(Calls.count(RING.graph(), "MATCH ()-->()", skipping).count()).hasValue(200_000);
    }

    @Test
    void withoutRelationshipIdsHubsAreMetThroughTheirNeighbours() {
        Map<String, Object> config = Map.of("relativeError", 0.15);
        for (SkewedGraphs.Case tried : RING.cases()) {
            assertThat(assertCovers(
                            new SparseIdGraph(new TiledGraph(RING.graph(), 10)),
                            tried.query(),
                            10.0 * tried.truth(),
                            config,
                            5))
                    .isEqualTo(5);
        }
    }

    @Test
    void withoutRelationshipIdsTheDrawsDoNotGrowWithTheGraph() {
        MemoryGraph tile = SkewedGraphs.hubRing(2000).graph();
        long[] reads = new long[2];
        for (int size = 0; size < 2; size++) {
            long copies = size == 0 ? 1000 : 1_000_000;
            CountingGraph graph = new CountingGraph(new SparseIdGraph(new TiledGraph(tile, copies)));
            Map<String, Object> config = Map.of("relativeError", 0.15, "screening", "none", "randomSeed", 1);
            RepeatedCalls calls = new RepeatedCalls(graph);
            assertThat(holds(calls.count(SkewedGraphs.HALF_AT_HUBS, config).interval(), 800.0 * copies))
                    .isTrue();
            long first = graph.reads();
            calls.count(SkewedGraphs.HALF_AT_HUBS, config);
            reads[size] = graph.reads() - first;
            // The look for hubs may or may not read around those that it meets, but within a constant.
            assertThat(first).isLessThan(3 * reads[size]);
        }
        assertThat((double) reads[1]).isBetween(0.8 * reads[0], 1.2 * reads[0]);
    }

    @Test
    void anAssumedSentenceIsNamed() {
        MemoryGraph graph = SkewedGraphs.ring(20_000);
        IntStream.range(0, 20_000)
                .forEach(node -> graph.setProperty(EntityKind.NODE, node, "key", Values.longValue(node)));
        Counting.Result result =
                Calls.count(graph, "MATCH (a) WHERE a.key < 200 AND EXISTS { (z) WHERE z.key = -1 }", Map.of());

        assertThat(result.assumed()).isTrue();
        assertThat(result.warnings())
                .anyMatch(it -> it.startsWith("Assumed") && it.contains("z.key") && it.contains("eps: 0"));
    }
}
