package approx.neighbourhood;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Direction;
import approx.oracle.EntityKind;
import approx.oracle.MemoryGraph;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import approx.support.PlainGraph;
import approx.support.PlainGraph.Link;
import approx.support.RandomMemoryGraphs;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

class BallTest {
    private final Random random = new Random(1);

    @Test
    void aReusedWalkerFindsTheDistances() {
        MemoryGraph graph = RandomMemoryGraphs.of(random, 400, 900);
        PlainGraph plain = PlainGraph.of(graph);
        List<String> types = List.of("R");
        try (Ball ball = new Ball(graph, Selection.of(graph, types, Direction.BOTH))) {
            for (int radius : new int[] {2, 12, 0, 3}) {
                List<Long> centres = plain.ids().subList(radius, radius + 2);
                assertThat(ball.walk(new long[] {centres.get(0), -1, centres.get(1), centres.get(0)}, radius, 400))
                        .isTrue();
                for (int distance = 0; distance <= radius; distance++) {
                    int farthest = distance;
                    assertThat(plain.ids())
                            .filteredOn(id -> ball.contains(id) && ball.distance(ball.indexOf(id)) <= farthest)
                            .containsExactlyInAnyOrderElementsOf(plain.near(centres, distance, types));
                }
                assertThat(ball.nodes())
                        .hasSize(plain.near(centres, radius, types).size());
            }
            assertThat(ball.walk(ball.nodes(), 3, 5)).isFalse();
            assertThat(ball.size()).isEqualTo(5);
        }
    }

    @Test
    void aCopyHasTheInducedRelationshipsAndTheProperties() {
        for (int relationships : new int[] {10, 40, 280}) {
            MemoryGraph graph = RandomMemoryGraphs.of(random, 10, relationships);
            PlainGraph plain = PlainGraph.of(graph);
            List<Long> chosen = plain.ids().subList(2, 8);
            MemoryGraph target = new MemoryGraph();
            try (SubgraphCopier copier = new SubgraphCopier(graph)) {
                assertThat(copier.copy(chosen.stream().mapToLong(id -> id).toArray(), target))
                        .containsExactly(0, 1, 2, 3, 4, 5);
            }
            PlainGraph copy = PlainGraph.of(target);
            assertThat(IntStream.range(0, 6).mapToObj(copy::node))
                    .containsExactlyElementsOf(chosen.stream().map(plain::node).toList());
            assertThat(copy.links())
                    .containsExactlyInAnyOrderElementsOf(plain.links().stream()
                            .map(it -> new Link(chosen.indexOf(it.source()), it.type(), chosen.indexOf(it.target())))
                            .filter(it -> it.source() >= 0 && it.target() >= 0)
                            .toList());
        }
    }

    @Test
    void aCopyKeepsRelationshipPropertiesAndSkipsMissingNodes() {
        MemoryGraph graph = new MemoryGraph();
        long link = graph.addRelationship(graph.addNode(), "R", graph.addNode());
        graph.setProperty(EntityKind.RELATIONSHIP, link, "since", Values.of(2020));
        MemoryGraph target = new MemoryGraph();
        try (SubgraphCopier copier = new SubgraphCopier(graph);
                RelationshipCursor copied = target.relationshipCursor()) {
            assertThat(copier.copy(new long[] {1, 7, 0, 1}, target)).containsExactly(0, SubgraphCopier.MISSING, 1, 0);
            assertThat(copied.seek(0)).isTrue();
            assertThat(copied.property(target.token(TokenKind.PROPERTY_KEY, "since")))
                    .isEqualTo(Values.of(2020));
        }
    }
}
