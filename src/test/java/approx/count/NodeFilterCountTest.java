package approx.count;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.EntityKind;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.sampling.Interval;
import approx.support.Calls;
import approx.support.CountingGraph;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

/** Counts that read nothing but one node for each candidate. */
class NodeFilterCountTest {
    private static final int NODES = 400_000;
    private static final int FEW = NODES / 20;
    private static final int NODES_PER_PAGE = 500;
    private static final MemoryGraph GRAPH = new MemoryGraph();
    private static long young;

    static {
        Random random = new Random(1);
        for (long id = 0; id < NODES; id++) {
            long age = random.nextInt(100);
            young += age < 20 ? 1 : 0;
            GRAPH.addNode(id % (NODES / FEW) == 0 ? "Few" : "Many");
            GRAPH.setProperty(EntityKind.NODE, id, "age", Values.longValue(age));
            GRAPH.setProperty(EntityKind.NODE, id, "serial", Values.longValue(id));
        }
    }

    /** Counts how often a read leaves the page of the one before. */
    private static final class Paged extends ForwardingGraph {
        private final boolean onDisk;
        private long page = -1;
        private long pages;

        Paged(boolean onDisk) {
            super(GRAPH);
            this.onDisk = onDisk;
        }

        @Override
        public boolean exceedsCache() {
            return onDisk;
        }

        @Override
        public NodeCursor nodeCursor() {
            return new ForwardingCursors.OnNode(inner.nodeCursor()) {
                @Override
                public boolean seek(long id) {
                    pages += id / NODES_PER_PAGE == page ? 0 : 1;
                    page = id / NODES_PER_PAGE;
                    return super.seek(id);
                }
            };
        }
    }

    @Test
    void anEmptyResultIsFoundThroughTheLabelsIndex() {
        CountingGraph counted = new CountingGraph(GRAPH);
        assertThat(Calls.count(counted, "MATCH (n:Few) WHERE n.age < 0", Map.of("randomSeed", 1))
                        .count())
                .hasValue(0);
        // The index, the node and its property, and the draws before. All ids would be twenty for each.
        assertThat(counted.reads()).isLessThan(6L * FEW);
    }

    @Test
    void anExactCountThroughTheLabelsIndexHasEveryMember() {
        assertThat(Calls.count(GRAPH, "MATCH (n:Few) WHERE n.serial >= 40", Map.of("relativeError", 0))
                        .count())
                .hasValue(FEW - 2);
    }

    @Test
    void onDiskACountReadsFarFewerPages() {
        Paged inMemory = new Paged(false);
        Paged onDisk = new Paged(true);
        Calls.count(inMemory, "MATCH (n) WHERE n.age < 20", Map.of("randomSeed", 1));
        Calls.count(onDisk, "MATCH (n) WHERE n.age < 20", Map.of("randomSeed", 1));
        assertThat(onDisk.pages).isLessThan(inMemory.pages / 5);
    }

    /** At 99%, more than 2 misses among 40 intervals have a chance below 1%. */
    @Test
    void onDiskTheIntervalsHoldAlsoWhereNeighbouringNodesAreAlike() {
        int misses = 0;
        for (int seed = 0; seed < 40; seed++) {
            boolean sorted = seed % 2 == 0;
            String query = "MATCH (n) WHERE " + (sorted ? "n.serial >= " + NODES / 4 : "n.age < 20");
            Counting.Result count = Calls.count(new Paged(true), query, Map.of("randomSeed", seed));
            assertThat(count.exact()).isFalse();
            Interval interval = count.interval();
            long truth = sorted ? NODES - NODES / 4 : young;
            misses += interval.lower() <= truth && truth <= interval.upper() ? 0 : 1;
        }
        assertThat(misses).isLessThanOrEqualTo(2);
    }
}
