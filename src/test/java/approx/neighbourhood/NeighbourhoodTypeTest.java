package approx.neighbourhood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.neighbourhood.NeighbourhoodType.Component;
import approx.neighbourhood.NeighbourhoodType.Recogniser;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.CountingGraph;
import approx.support.PlainGraph;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.support.RecordingGuard;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NeighbourhoodTypeTest {
    private final RecordingGuard guard = new RecordingGuard();
    private final MemoryGraph graph = new MemoryGraph(guard);

    private static NeighbourhoodType typeOf(Graph graph, int radius, long... centres) {
        return NeighbourhoodType.of(graph, centres, radius, View.EVERYTHING);
    }

    private long[] path(int nodes) {
        long[] ids = LongStream.generate(graph::addNode).limit(nodes).toArray();
        for (int i = 1; i < nodes; i++) {
            graph.addRelationship(ids[i - 1], "R", ids[i]);
        }
        return ids;
    }

    private void addLeaves(long hub, int leaves) {
        LongStream.range(0, leaves).forEach(leaf -> graph.addRelationship(graph.addNode(), "R", hub));
    }

    @Test
    void ballsThatTouchAreOneComponent() {
        path(9);
        NeighbourhoodType touching = typeOf(graph, 1, 1, 4);
        assertThat(touching.components()).containsExactly(new Component(touching, List.of(0, 1)));
        assertThat(touching.centreDistance(0, 1)).isEqualTo(3);

        NeighbourhoodType apart = typeOf(graph, 1, 7, 1, 8, 7);
        assertThat(apart.components())
                .containsExactly(
                        new Component(typeOf(graph, 1, 7, 8, 7), List.of(0, 2, 3)),
                        new Component(typeOf(graph, 1, 1), List.of(1)));
        assertThat(apart.centreDistance(3, 0)).isZero();
        assertThat(apart.centreDistance(0, 1)).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void aLoopOnTheRimCounts() {
        path(3);
        graph.addRelationship(2, "R", 2);
        assertThat(typeOf(graph, 1, 0).hasSelfLoop()).isFalse();
        assertThat(typeOf(graph, 1, 1).hasSelfLoop()).isTrue();
    }

    /** Enough relationships to make some nodes dense, which are read in another way on the rim. */
    @Test
    void aPlantedCopyIsIsomorphicToTheBall() {
        Random random = new Random(2);
        for (int round = 0; round < 200; round++) {
            MemoryGraph source = RandomMemoryGraphs.of(random, 8, random.nextBoolean() ? 12 : 230);
            PlainGraph plain = PlainGraph.of(source);
            List<Long> centres = plain.ids().subList(0, 1 + random.nextInt(5));
            int radius = random.nextInt(3);
            View view = RandomFormulas.view(random);
            NeighbourhoodType type = NeighbourhoodType.of(
                    source, centres.stream().mapToLong(id -> id).toArray(), radius, view);
            List<Long> planted = LongStream.of(type.addTo(source)).boxed().toList();
            assertThat(PlainGraph.of(source).ball(planted, radius, view))
                    .matches(plain.ball(centres, radius, view)::isIsomorphicTo);
        }
    }

    @Test
    void aHubNextDoorIsNoMatchAndIsNotWalked() {
        path(5);
        NeighbourhoodType end = typeOf(graph, 2, 0);
        long[] other = path(2);
        addLeaves(other[1], 20_000);
        CountingGraph counting = new CountingGraph(graph);
        try (Recogniser recogniser = end.recogniser(counting)) {
            assertThat(recogniser.matches(new long[] {0})).isTrue();
            assertThat(recogniser.matches(new long[] {other[0]})).isFalse();
            assertThat(recogniser.matches(new long[] {other[1]})).isFalse();
        }
        assertThat(typeOf(counting, 1, other[0])).isEqualTo(typeOf(graph, 1, 0));
        assertThat(counting.reads()).isLessThan(50);
        assertThat(guard.held()).isZero();
    }

    @Test
    void anotherLabelCostsOneRead() {
        path(5);
        graph.setLabel(2, "A", true);
        CountingGraph counting = new CountingGraph(graph);
        try (Recogniser recogniser = typeOf(graph, 2, 1).recogniser(counting)) {
            assertThat(recogniser.matches(new long[] {2})).isFalse();
        }
        assertThat(counting.reads()).isOne();
    }

    @Test
    void aMissingNodeHasNoType() {
        path(2);
        graph.removeNode(1);
        try (Recogniser recogniser = typeOf(graph, 1, 0).recogniser(graph);
                TypeReader reader = new TypeReader(graph, 1, View.EVERYTHING)) {
            for (long id : new long[] {1, 2, -1}) {
                assertThat(recogniser.matches(new long[] {id})).isFalse();
                assertThat(reader.read(0, id)).isEmpty();
            }
        }
        assertThatThrownBy(() -> typeOf(graph, 1, 1)).hasMessageContaining("has been deleted");
    }

    @Test
    void aBallOverTheLimitIsRefusedEarly() {
        long hub = graph.addNode();
        addLeaves(hub, NeighbourhoodType.MAX_NODES - 1);
        assertThat(typeOf(graph, 1, hub).nodes()).isEqualTo(NeighbourhoodType.MAX_NODES);
        assertThat(guard.peak()).isGreaterThan(100L * NeighbourhoodType.MAX_NODES);

        addLeaves(hub, 50_000);
        CountingGraph counting = new CountingGraph(graph);
        assertThatThrownBy(() -> typeOf(counting, 1, hub))
                .isInstanceOf(ApproxException.class)
                .hasMessageContainingAll("NODE:0", "more than 10,000 nodes", "smaller radius");
        assertThat(counting.reads()).isLessThan(10_010);
        assertThat(guard.held()).isZero();
    }

    @Test
    void tooManyParallelRelationshipsAreRefused() {
        path(2);
        LongStream.range(0, NeighbourhoodType.MAX_RELATIONSHIPS).forEach(i -> graph.addRelationship(0, "R", 1));
        assertThatThrownBy(() -> typeOf(graph, 1, 0)).hasMessageContaining("more than 200,000 relationships");
    }

    @Test
    void radiusAndCentresAreChecked() {
        path(1);
        assertThatThrownBy(() -> typeOf(graph, -1, 0)).hasMessageContaining("from 0 to 32");
        assertThatThrownBy(() -> typeOf(graph, 33, 0)).hasMessageContaining("from 0 to 32");
        assertThatThrownBy(() -> typeOf(graph, 1)).hasMessageContaining("from 1 to 256 centres");
        assertThatThrownBy(() -> typeOf(graph, 1, new long[257])).hasMessageContaining("from 1 to 256 centres");
    }
}
