package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.MemoryGraph;
import approx.support.Asked;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Assumed rows against Definition 5.1. Each case states r, the radius of its sentence as a sphere around the named
 * stop. A row that has the whole counter-example in its r-neighbourhood has it in every graph that keeps that
 * neighbourhood, so it is close to no answer.
 */
class CloseAnswerTest {
    private static final int STOPS = 20_000;
    private static final long MARKED = 10_000;
    private static final MemoryGraph LINE = line();

    private static MemoryGraph line() {
        MemoryGraph graph = new MemoryGraph();
        for (long stop = 0; stop < STOPS; stop++) {
            Graphs.set(graph, graph.addNode("Stop"), "pos", stop);
            if (stop > 0) {
                graph.addRelationship(stop - 1, "NEXT", stop);
            }
        }
        return graph;
    }

    /** The counter-example has the stops from {@code first} to {@code last}, counted from the marked one. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                    (b)<-[:NEXT]-(a) WHERE b.pos = 10000; 1; -1; 0
                    (a)-[:NEXT]->(b) WHERE b.pos = 10000; 1; -1; 0
                    (b)-[:NEXT*3]->(a) WHERE b.pos = 10000; 3; 0; 3
                    (a)<-[:NEXT*3]-(b) WHERE b.pos = 10000; 3; 0; 3
                    (a)-->(b)-->(c)-->(d) WHERE b.pos = 10000; 2; -1; 2
                    (b) WHERE b.pos = 10000 AND EXISTS { (b)-->()-->() }; 2; 0; 2
                    (b)<--(a) WHERE b.pos = 10000 AND EXISTS { (a)<--() }; 2; -2; 0
                    """)
    void noRowHasACounterExampleInItsNeighbourhood(String pattern, int radius, int first, int last) {
        Asked asked = Asked.of("MATCH (x) WHERE NOT EXISTS { MATCH " + pattern + " } RETURN x");
        // At this eps the sample has some 13 nodes for each variable, and this seed's misses the counter-example.
        Preprocessing verdicts = Preprocessing.of(LINE, asked.clauses(), Trial.settings(0.5, Closeness.EDITS, 1));
        assertThat(verdict(verdicts, asked, 5_000)).isEqualTo(Verdict.ASSUMED);
        long[] seeingIt = LongStream.rangeClosed(MARKED + last - radius, MARKED + first + radius)
                .toArray();
        assertThat(seeingIt).isNotEmpty();
        for (long row : LongStream.concat(
                        LongStream.of(seeingIt), LongStream.rangeClosed(MARKED + first, MARKED + last))
                .toArray()) {
            assertThat(verdict(verdicts, asked, row)).as("stop %d", row).isEqualTo(Verdict.REJECTED);
        }
    }

    /** A fresh gate, which no earlier row has told of the counter-example. */
    private static Verdict verdict(Preprocessing verdicts, Asked asked, long row) {
        try (TupleCheck gate = verdicts.open(LINE)) {
            return gate.check(0, Trial.valuesOf(asked, row), new long[] {row});
        }
    }
}
