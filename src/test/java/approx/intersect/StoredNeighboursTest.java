package approx.intersect;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.oracle.Selection;
import approx.support.CountingGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StoredNeighboursTest {
    private static final int HUBS = 6;

    private record Link(long source, String type, long target) {}

    @Test
    void relationshipsBetweenHubsAreCountedInEveryDirection() {
        Random random = new Random(1);
        MemoryGraph graph = hubs(4 * Graph.DENSE_DEGREE, random);
        List<Link> links = new ArrayList<>();
        for (int link = 0; link < 80; link++) {
            links.add(new Link(random.nextInt(HUBS), random.nextBoolean() ? "R" : "S", random.nextInt(HUBS)));
        }
        links.forEach(link -> graph.addRelationship(link.source(), link.type(), link.target()));

        try (StoredNeighbours lists = new StoredNeighbours(graph, Selection.ALL)) {
            for (int trial = 0; trial < 400; trial++) {
                long node = random.nextInt(HUBS);
                long other = random.nextInt(HUBS);
                Direction direction = Direction.values()[random.nextInt(3)];
                long expected = links.stream()
                        .filter(link -> link.type().equals("R"))
                        .filter(link -> (direction != Direction.INCOMING
                                        && link.source() == node
                                        && link.target() == other)
                                || (direction != Direction.OUTGOING && link.source() == other && link.target() == node))
                        .count();
                assertThat(lists.between(node, other, Selection.of(graph, List.of("R"), direction)))
                        .isEqualTo(expected);
                if (trial % 100 == 99) {
                    lists.of(node);
                }
            }
        }
    }

    @Test
    void hubsWhoseRelationshipsPointOneWayAreNotWalked() {
        MemoryGraph graph = new MemoryGraph();
        long first = graph.addNode();
        long second = graph.addNode();
        for (int follower = 0; follower < 2000; follower++) {
            graph.addRelationship(graph.addNode(), "R", follower % 2);
        }
        graph.addRelationship(second, "R", first);
        CountingGraph counted = new CountingGraph(graph);
        try (StoredNeighbours lists = new StoredNeighbours(counted, Selection.ALL)) {
            assertThat(lists.between(first, second, Selection.ALL)).isEqualTo(1);
            assertThat(lists.between(first, first, Selection.ALL)).isZero();
        }
        assertThat(counted.reads()).isLessThan(20);
    }

    /** Each hub has a share of its own of relationships that arrive. */
    private static MemoryGraph hubs(int leaves, Random random) {
        MemoryGraph graph = new MemoryGraph();
        for (int hub = 0; hub < HUBS; hub++) {
            graph.addNode();
        }
        for (int index = 0; index < HUBS * leaves; index++) {
            long hub = index % HUBS;
            long leaf = graph.addNode();
            boolean arrives = random.nextInt(HUBS) < hub;
            graph.addRelationship(arrives ? leaf : hub, "R", arrives ? hub : leaf);
        }
        return graph;
    }
}
