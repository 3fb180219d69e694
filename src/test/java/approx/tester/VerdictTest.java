package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.CountingGraph;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@link Preprocessing}, its {@link TupleCheck} and {@link SentenceTest} answer. */
class VerdictTest {
    private static final Asked ORDERS_HAVE_CUSTOMERS =
            Asked.sentence("forall o: Order(o) -> exists c: PLACED_BY(o, c) and Customer(c)");

    /** The Orders are spread evenly, and the last ones lack a Customer. */
    private static MemoryGraph shop(int nodes, int orders, int orphans) {
        MemoryGraph graph = Graphs.blank(nodes);
        for (long order = 0; order < orders; order++) {
            long node = order * (nodes / orders);
            graph.setLabel(node, "Order", true);
            graph.setLabel(node + 1, "Customer", true);
            if (order < orders - orphans) {
                graph.addRelationship(node, "PLACED_BY", node + 1);
            }
        }
        return graph;
    }

    private static long rejections(Graph graph, Asked asked, Closeness closeness) {
        return LongStream.range(0, 200)
                .mapToObj(seed -> SentenceTest.of(graph, asked.clauses(), Trial.settings(0.01, closeness, seed)))
                .filter(outcome -> !outcome.holds())
                .count();
    }

    @ParameterizedTest
    @EnumSource(Closeness.class)
    void aTrueSentenceIsNeverRejectedAndAFarOneNearlyAlways(Closeness closeness) {
        assertThat(rejections(shop(40_000, 20_000, 0), ORDERS_HAVE_CUSTOMERS, closeness))
                .isZero();
        // Just over eps of the Orders. A seed errs with probability 0.01 at most, and 7 of 200 do with 0.005.
        assertThat(rejections(shop(40_000, 20_000, 201), ORDERS_HAVE_CUSTOMERS, closeness))
                .isGreaterThanOrEqualTo(194);
    }

    @Test
    void aSentenceThatIsFarInEditsIsNearlyAlwaysRejected() {
        // Each loop takes an edit of its own, and there are just over eps·d·n.
        MemoryGraph graph = Graphs.blank(40_000);
        LongStream.range(0, 801).forEach(node -> graph.addRelationship(49 * node, "R", 49 * node));
        Asked asked = Asked.sentence("not exists x: R(x, x)");
        assertThat(rejections(graph, asked, Closeness.EDITS)).isGreaterThanOrEqualTo(194);
    }

    @Test
    void ordersWithoutACustomerAreFoundAmongAMillionNodes() {
        MemoryGraph graph = shop(1_000_000, 50_000, 50_000);
        assertOrphanIsFound(graph, 0);
        LongStream.range(0, 49_000).forEach(order -> graph.addRelationship(20 * order, "PLACED_BY", 20 * order + 1));
        assertOrphanIsFound(graph, 20 * 49_000);
    }

    private static void assertOrphanIsFound(MemoryGraph graph, long firstOrphan) {
        for (int seed = 0; seed < 20; seed++) {
            CountingGraph counting = new CountingGraph(graph);
            SentenceTest.Outcome outcome = SentenceTest.of(
                    counting, ORDERS_HAVE_CUSTOMERS.clauses(), Trial.settings(0.01, Closeness.NODES, seed));
            assertThat(outcome.holds()).isFalse();
            assertThat(outcome.certain()).isTrue();
            assertThat(outcome.witness()).singleElement().matches(node -> node % 20 == 0 && node >= firstOrphan);
            assertThat(outcome.reason()).startsWith("There is a match of: Order(o) and (not exists c:");
            assertThat(counting.reads()).isLessThan(30_000);
        }
    }

    @Test
    void theSearchForARareLabelIsNotReportedAsConstant() {
        for (int nodes : List.of(40_000, 160_000)) {
            Preprocessing verdicts =
                    Preprocessing.of(shop(nodes, 2_000, 0), ORDERS_HAVE_CUSTOMERS.clauses(), Trial.edits(0));
            assertThat(verdicts.verdict(0)).isEqualTo(Verdict.ASSUMED);
            assertThat(verdicts.summary().scanned()).isEqualTo(nodes > 32 * 2_000);
        }
    }

    @Test
    void anAllowanceIsSampledForItsExcessOnly() {
        MemoryGraph graph = Graphs.path(90_000);
        TesterSettings settings = Trial.edits(3);
        Preprocessing loose = Preprocessing.of(
                graph, Asked.sentence("not exists>=45000 x: x.p = 1").clauses(), settings);
        assertThat(loose.verdict(0)).isEqualTo(Verdict.ASSUMED);
        assertThat(loose.probes()).isLessThan(2_000);
        Preprocessing tight = Preprocessing.of(
                graph, Asked.sentence("not exists>=25000 x: x.p = 1").clauses(), settings);
        assertThat(tight.verdict(0)).isEqualTo(Verdict.REJECTED);
    }

    @Test
    void epsZeroFindsASingleViolatorWithAnyNumberOfThreads() {
        MemoryGraph graph = shop(100_000, 50_000, 1);
        SentenceTest.Outcome[] outcomes = LongStream.of(1, 4)
                .mapToObj(
                        threads -> new TesterSettings(0, 0.01, Closeness.NODES, 5, OptionalLong.empty(), (int) threads))
                .map(settings -> SentenceTest.of(graph, ORDERS_HAVE_CUSTOMERS.clauses(), settings))
                .toArray(SentenceTest.Outcome[]::new);
        assertThat(outcomes[0].witness()).containsExactly(99_998L);
        assertThat(outcomes[0].reason()).contains("scan, because eps is 0");
        assertThat(outcomes[1]).isEqualTo(outcomes[0]);
    }

    @Test
    void nodesClosenessNeedsRealWitnessesAndNeverScansForAnAtMost() {
        MemoryGraph graph = Graphs.path(50_000);
        Asked some = Asked.sentence("exists x: x.p = 7");
        TesterSettings nodes = Trial.settings(0.01, Closeness.NODES, 0);
        assertThat(SentenceTest.of(graph, some.clauses(), Trial.edits(0)).reason())
                .contains("planting");
        assertThat(SentenceTest.of(graph, some.clauses(), nodes).holds()).isFalse();
        Graphs.set(graph, 41_000, "p", 7L);
        assertThat(SentenceTest.of(graph, some.clauses(), nodes).witness()).containsExactly(41_000L);

        Preprocessing unravelling = Preprocessing.of(
                graph, Asked.sentence("forall x: exists y: R(x, y)").clauses(), nodes);
        assertThat(unravelling.verdict(0)).isEqualTo(Verdict.ASSUMED);
        assertThat(unravelling.summary().scanned()).isFalse();
    }

    @Test
    void aValueJoinIsScannedAndHasItsWitness() {
        MemoryGraph graph = Graphs.blank(1_500);
        LongStream.range(0, 1_500).forEach(node -> Graphs.set(graph, node, "email", node == 1_400 ? 3 : node));
        Asked unique = Asked.sentence("not exists x, y: x <> y and x.email = y.email");
        assertThat(Preprocessing.of(graph, unique.clauses(), Trial.edits(0))
                        .summary()
                        .scanned())
                .isTrue();
        assertThat(SentenceTest.of(graph, unique.clauses(), Trial.edits(0)).witness())
                .containsExactly(3L, 1_400L);
    }

    @Test
    void farWitnessesAreCountedForEachTuple() {
        MemoryGraph graph = Graphs.path(50_000);
        graph.setLabel(100, "Red", true);
        Asked asked = Asked.of("q(x) := exists z: Red(z) and dist(x, z) > 2");
        Preprocessing preprocessing = Preprocessing.of(graph, asked.clauses(), Trial.edits(0));
        assertThat(preprocessing.needsGate(0)).isTrue();
        try (TupleCheck gate = preprocessing.open(graph)) {
            assertThat(gate.check(0, Trial.valuesOf(asked, 102), new long[] {102}))
                    .isEqualTo(Verdict.REJECTED);
            assertThat(gate.check(0, Trial.valuesOf(asked, 103), new long[] {103}))
                    .isEqualTo(Verdict.CERTAIN);
        }
        graph.setLabel(105, "Red", true);
        assertThat(Preprocessing.of(graph, asked.clauses(), Trial.edits(0)).needsGate(0))
                .isFalse();
    }

    @Test
    void aTupleAtAHubIsDecidedExactlyAndOnlyOnce() {
        MemoryGraph graph = Graphs.blank(60_000);
        LongStream.rangeClosed(1, 12_000).forEach(leaf -> graph.addRelationship(0, "R", leaf));
        Asked asked = Asked.of("q(x) := (exists y: R(x, y)) and not exists z: z.p = 1");
        Preprocessing preprocessing = Preprocessing.of(graph, asked.clauses(), Trial.edits(0));
        assertThat(preprocessing.verdict(0)).isEqualTo(Verdict.ASSUMED);
        CountingGraph counting = new CountingGraph(graph);
        for (int call = 0; call < 3; call++) {
            try (TupleCheck gate = preprocessing.open(counting)) {
                assertThat(gate.check(0, Trial.valuesOf(asked, 0), new long[] {0}))
                        .isEqualTo(Verdict.CERTAIN);
            }
        }
        // One scan reads each node and its property; a second would pass this.
        assertThat(counting.reads()).isLessThan(4 * 60_000);
    }

    @Test
    void countsThatIncludeHiddenNodesDecideNothingAndReachNoReport() {
        Graph restricted = new ForwardingGraph(shop(40_000, 20_000, 0)) {
            @Override
            public boolean countsAreExact() {
                return false;
            }

            @Override
            public long nodeCount(int label) {
                return super.nodeCount(label) + 7_000_000;
            }
        };
        Asked tooMany = Asked.sentence("exists>=20001 o: Order(o)");
        assertThat(SentenceTest.of(restricted, tooMany.clauses(), Trial.settings(0.01, Closeness.NODES, 0))
                        .holds())
                .isFalse();
        SentenceReport report = Preprocessing.of(restricted, ORDERS_HAVE_CUSTOMERS.clauses(), Trial.edits(0))
                .summary()
                .sentences()
                .get(0);
        assertThat(report.verdict()).isEqualTo(Verdict.ASSUMED);
        assertThat(report.editBudget()).isBetween(400L, 800L);
    }

    @Test
    void anEmptyGraphHasNoWitnessAndNoViolator() {
        MemoryGraph empty = new MemoryGraph();
        assertThat(SentenceTest.of(empty, Asked.sentence("exists x: true").clauses(), Trial.edits(0))
                        .holds())
                .isFalse();
        assertThat(SentenceTest.of(empty, Asked.sentence("forall x: A(x)").clauses(), Trial.edits(0)))
                .matches(outcome -> outcome.holds() && outcome.certain());
    }
}
