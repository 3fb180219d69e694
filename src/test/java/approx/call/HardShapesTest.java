package approx.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.count.Counting;
import approx.oracle.MemoryGraph;
import approx.sample.Sampling;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.RecordingGuard;
import approx.support.SkewedGraphs;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neo4j.values.virtual.VirtualNodeValue;

/** Counts and samples on graphs that are each built to strain one part of them. */
class HardShapesTest {
    @Test
    void theRowThatASamplePicksIsIndependentOfTheSecondLeader() {
        MemoryGraph graph = new MemoryGraph();
        for (int i = 0; i < 1000; i++) {
            graph.addNode("A");
            long fork = graph.addNode("B");
            graph.addRelationship(fork, "R", graph.addNode());
            graph.addRelationship(fork, "R", graph.addNode());
        }
        int[] cells = new int[4];
        for (Sampling.Row row :
                Calls.sample(graph, "MATCH (a:A), (b:B)-[:R]->(c) RETURN a, b, c", 1000, Map.of("randomSeed", 1))) {
            long leaf = ((VirtualNodeValue) row.answer().get("c")).id();
            cells[(int) (leaf / 2000 * 2 + leaf % 2)]++;
        }
        // Low or high fork, first or second leaf: each has mean 250 and deviation 14, and 70 is five of those.
        assertThat(List.of(cells[0], cells[1], cells[2], cells[3])).allMatch(count -> Math.abs(count - 250) < 70);
    }

    @Test
    void aCountOverParallelRelationshipsCanBeStopped() {
        RecordingGuard guard = new RecordingGuard();
        MemoryGraph graph = new MemoryGraph(guard);
        long source = graph.addNode();
        long target = graph.addNode();
        for (int i = 0; i < 16; i++) {
            graph.addRelationship(source, "R", target);
        }
        // Its six million rows come from lists in memory, with a few hundred reads.
        String query = "MATCH (a)-->(b)" + ", (a)-->(b)".repeat(5) + " RETURN a";
        guard.stopAfter(100_000);
        assertThatThrownBy(() -> Calls.count(graph, query, Map.of("relativeError", 0)))
                .isInstanceOf(RecordingGuard.Stopped.class);
    }

    @Test
    void drawsThatReadNothingCanBeStopped() {
        RecordingGuard guard = new RecordingGuard();
        MemoryGraph graph = new MemoryGraph(guard);
        long hub = graph.addNode();
        for (int i = 0; i < 300; i++) {
            graph.addNode("A");
            graph.addRelationship(hub, "R", graph.addNode("B"));
        }
        // No A has a relationship, so each has the weight 0 and every draw is a blank. A join is not sieved.
        String query = "MATCH (a:A)-[:R]-(x), (b:B), (c:B), (d:B) WHERE id(a) + id(b) < id(c) AND c.k = d.k RETURN a";
        guard.stopAfter(100_000);
        assertThatThrownBy(() -> Calls.sample(graph, query, 1, Map.of("maxProbes", 1_000_000)))
                .isInstanceOf(RecordingGuard.Stopped.class);
    }

    @Test
    void aHubThatOverfillsTheCacheIsNotReadAgainForEachDraw() {
        int leaves = 70_000;
        MemoryGraph star = new MemoryGraph();
        long hub = star.addNode();
        for (int i = 0; i < leaves; i++) {
            star.addRelationship(star.addNode(), "R", hub);
        }
        CountingGraph graph = new CountingGraph(star);
        Calls.count(graph, SkewedGraphs.THREE_PATHS, Map.of("randomSeed", 1, "maxProbes", 64, "concurrency", 1));
        assertThat(graph.reads()).isLessThan(20L * leaves);
    }

    @Test
    void aDegreeBoundTooLargeForAnyIntervalLeadsToASweep() {
        String query = "MATCH (a)" + "-[:R]->()".repeat(17) + " RETURN a";
        Counting.Result result =
                Calls.count(SkewedGraphs.ring(9000), query, Map.of("maxDegree", Long.MAX_VALUE, "maxProbes", 50_000));
        assertThat(result.count()).hasValue(9000);
    }
}
