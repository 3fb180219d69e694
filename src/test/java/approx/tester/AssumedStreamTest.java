package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.enumerate.Enumeration;
import approx.harness.data.FamilyGraph;
import approx.harness.data.GraphFamily;
import approx.oracle.Graph;
import approx.support.Asked;
import approx.support.Calls;
import approx.support.CountingGraph;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a stream pays for rows that rest on a sample. */
class AssumedStreamTest {
    private static final String GUARDED = "MATCH (x) WHERE NOT EXISTS { MATCH (o) WHERE NOT (o)--() } RETURN x";
    private static final Map<String, Object> CONFIG = Map.of("randomSeed", 1, "maxDegree", 3);

    private static Graph ladder(int size) {
        return new ImplicitGraph(FamilyGraph.of(GraphFamily.LADDER, size, 0));
    }

    @Test
    void aRowReadsOnlyItsNeighbourhood() {
        CountingGraph graph = new CountingGraph(ladder(10_000_000));
        Enumeration stream = Calls.stream(graph, GUARDED, 0.01, 0.001, CONFIG, false);
        Calls.take(stream, 100);
        long before = graph.reads();
        assertThat(Calls.take(stream, 5_000)).hasSize(5_000).noneMatch(Enumeration.Row::certain);
        // Four nodes are walked twice, with three relationships each, and maxDegree checks eight: 4 * 2 * 4 + 8 * 4.
        assertThat(graph.reads() - before).isLessThanOrEqualTo(5_000 * 64);
    }

    @Test
    void aWholeStreamTurnsCertainAndReadsLittleMoreThanAfterAScan() {
        CountingGraph exact = new CountingGraph(ladder(100_000));
        assertThat(Calls.enumerate(exact, GUARDED, 0, 0.001, CONFIG)).hasSize(100_000);

        CountingGraph graph = new CountingGraph(ladder(100_000));
        Enumeration stream = Calls.stream(graph, GUARDED, 0.01, 0.001, CONFIG, false);
        assertThat(Calls.take(stream, 1)).noneMatch(Enumeration.Row::certain);
        long longestWait = 0;
        List<Enumeration.Row> last = List.of();
        for (int row = 1; row < 100_000; row++) {
            long before = graph.reads();
            last = Calls.take(stream, 1);
            longestWait = Math.max(longestWait, graph.reads() - before);
        }
        assertThat(last).singleElement().matches(row -> row.certain() && Boolean.TRUE.equals(row.complete()));
        assertThat((double) graph.reads()).isLessThan(1.3 * (double) exact.reads());
        assertThat(longestWait).isLessThan(exact.reads() / 100);
    }

    /** The corners are irregular, and no sample meets them. */
    @Test
    void aRowAtTheEndOfTheGraphNeedsNoScan() {
        CountingGraph graph = new CountingGraph(ladder(1_000_000));
        Asked asked = Asked.of("q(x) := forall y: exists>=2 z: edge(y, z)");
        try (TupleCheck check =
                Preprocessing.of(graph, asked.clauses(), Trial.edits(1)).open(graph)) {
            for (long row : new long[] {0, 1, 2, 999_999}) {
                assertThat(check.check(0, Trial.valuesOf(asked, row), new long[] {row}))
                        .isEqualTo(Verdict.ASSUMED);
            }
        }
        assertThat(graph.reads()).isLessThan(100_000);
    }
}
