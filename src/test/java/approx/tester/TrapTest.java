package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.MemoryGraph;
import approx.support.Asked;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Cases that break a tester which only counts violators. Where a colour is a label, the count store or the label index
 * may give the answer away, so each colour is also tried as a property.
 */
class TrapTest {
    private static final int NODES = 40_000;
    private static final int SEEDS = 5;
    private static final String ONE_NEIGHBOUR = "exists=1 y: edge(x, y)";

    private static String spelt(String text, boolean asLabels) {
        return asLabels ? text : text.replaceAll("(Red|Blue)\\((\\w)\\)", "$2.$1 = 1");
    }

    private static MemoryGraph withRed(MemoryGraph graph, long... nodes) {
        for (long node : nodes) {
            graph.setLabel(node, "Red", true);
            Graphs.set(graph, node, "Red", 1L);
        }
        return graph;
    }

    private static MemoryGraph matching(int nodes) {
        MemoryGraph graph = new MemoryGraph();
        for (int node = 0; node < nodes; node++) {
            graph.addNode("A");
            if (node % 2 == 1) {
                graph.addRelationship(node - 1, "R", node);
            }
        }
        return graph;
    }

    private static void assertHolds(boolean expected, MemoryGraph graph, String sentence) {
        Asked asked = Asked.sentence(sentence);
        for (int seed = 0; seed < SEEDS; seed++) {
            SentenceTest.Outcome outcome = SentenceTest.of(graph, asked.clauses(), Trial.edits(seed));
            assertThat(outcome.holds()).as(outcome.reason()).isEqualTo(expected);
            Preprocessing preprocessing = Preprocessing.of(graph, asked.clauses(), Trial.edits(seed));
            assertThat(IntStream.range(0, asked.clauses().size())
                            .anyMatch(clause -> preprocessing.verdict(clause) != Verdict.REJECTED))
                    .isEqualTo(expected);
        }
    }

    @Test
    void anOddGraphHasNoPerfectMatching() {
        assertHolds(false, matching(NODES + 1), "forall x: " + ONE_NEIGHBOUR);
        Preprocessing even = Preprocessing.of(
                matching(NODES), Asked.sentence("forall x: " + ONE_NEIGHBOUR).clauses(), Trial.edits(0));
        assertThat(even.verdict(0)).isEqualTo(Verdict.ASSUMED);
    }

    /** Where the scan is long enough to try, one relationship back to the start mends it, unless positions must grow. */
    @Test
    void aChainIsReLinkedOnlyIfItCanBecomeACycle() {
        MemoryGraph graph = Graphs.path(4 * NODES);
        LongStream.range(0, 4 * NODES).forEach(node -> Graphs.set(graph, node, "pos", node));
        assertThat(SentenceTest.of(
                                graph,
                                Asked.sentence("forall x: exists y: R(x, y)").clauses(),
                                Trial.edits(0))
                        .reason())
                .contains("re-linking");
        assertHolds(false, graph, "forall x: exists y: R(x, y) and y.pos < x.pos");
    }

    /** Rings of A, B and C in turn have a multiple of three nodes, however they are linked. */
    @Test
    void aRingOfThreeColoursCannotTakeInOneMoreNode() {
        String turns = "forall x: (exists=1 y: R(x, y)) and (exists=1 y: R(y, x)) and exists y: R(x, y)"
                + " and (x.p = 1 and y.p = 0 or x.p = 2 and y.p = 1 or x.p = 0 and y.p = 2)";
        MemoryGraph ring = Graphs.path(6 * NODES);
        ring.addRelationship(0, "R", 6 * NODES - 1);
        assertThat(SentenceTest.of(ring, Asked.sentence(turns).clauses(), Trial.edits(0))
                        .reason())
                .contains("re-linking");
        ring.addNode();
        assertHolds(false, ring, turns);
    }

    @Test
    void oneViolatorMayNeedAnEditAtEveryNode() {
        assertHolds(false, matching(NODES + 1), "(forall x: A(x) and " + ONE_NEIGHBOUR + ") or (forall x: B(x))");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twoPartsThatAreEachCloseNeedNotBeCloseTogether(boolean asLabels) {
        String sentence = "((not exists x: Red(x)) or (forall x: Blue(x))) and exists x: Red(x)";
        assertHolds(false, Graphs.blank(NODES), spelt(sentence, asLabels));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWitnessThatNoGraphCanHoldIsNotPlanted(boolean asLabels) {
        String sentence = "(exists x: Red(x)) and (forall x: Red(x) -> exists y: edge(x, y) and Blue(y))"
                + " and not exists x: Blue(x)";
        assertHolds(false, Graphs.blank(NODES), spelt(sentence, asLabels));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTupleNextToTheOnlyViolatorIsNoAnswer(boolean asLabels) {
        MemoryGraph graph = withRed(Graphs.path(NODES), 777);
        Asked asked = Asked.of(spelt("q(x) := (exists y: edge(x, y) and Red(y)) and not exists z: Red(z)", asLabels));
        for (int seed = 0; seed < SEEDS; seed++) {
            try (TupleCheck gate =
                    Preprocessing.of(graph, asked.clauses(), Trial.edits(seed)).open(graph)) {
                assertThat(gate.check(0, Trial.valuesOf(asked, 778), new long[] {778}))
                        .isEqualTo(Verdict.REJECTED);
                assertThat(gate.isSettled(0)).isTrue();
            }
        }
    }

    @Test
    void exactlyOneAmongAMillionIsAcceptedWithoutAScan() {
        MemoryGraph graph = withRed(Graphs.blank(1_000_000), 123_456);
        Map.of(true, 10, false, 5_000).forEach((asLabels, probes) -> {
            Asked asked = Asked.sentence(spelt("exists=1 x: Red(x)", asLabels));
            SentenceTest.Outcome outcome = SentenceTest.of(graph, asked.clauses(), Trial.edits(1));
            assertThat(outcome.holds()).isTrue();
            assertThat(outcome.certain()).isEqualTo(asLabels);
            assertThat(outcome.probes()).isLessThan(probes);
        });
    }

    @Test
    void strippingWouldUnravelAPath() {
        MemoryGraph graph = new MemoryGraph();
        for (int node = 0; node < NODES; node++) {
            graph.addNode("A");
            if (node > 0) {
                graph.addRelationship(node - 1, "R", node);
            }
        }
        Asked asked = Asked.sentence("forall x: A(x) -> exists y: R(x, y) and A(y)");
        Preprocessing preprocessing = Preprocessing.of(graph, asked.clauses(), Trial.edits(0));
        assertThat(preprocessing.verdict(0)).isEqualTo(Verdict.REJECTED);
        assertThat(preprocessing.summary().sentences().get(0).method()).startsWith("scan, because no certificate");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aViolatorThatIsMetTwiceCountsOnce(boolean asLabels) {
        MemoryGraph graph = withRed(Graphs.path(5_000), 10, 11, 12);
        assertHolds(true, graph, spelt("not exists>=4 x: Red(x)", asLabels));
        Asked asked = Asked.of(spelt("q(x) := (exists y: edge(x, y)) and not exists>=4 z: Red(z)", asLabels));
        try (TupleCheck gate =
                Preprocessing.of(graph, asked.clauses(), Trial.edits(0)).open(graph)) {
            for (long node : new long[] {10, 11, 12, 11, 10}) {
                assertThat(gate.check(0, Trial.valuesOf(asked, node), new long[] {node}))
                        .isNotEqualTo(Verdict.REJECTED);
            }
        }
    }
}
