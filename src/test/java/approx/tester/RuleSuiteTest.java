package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.harness.data.FamilyGraph;
import approx.harness.data.GraphFamily;
import approx.harness.data.Rule;
import approx.oracle.BoundedDegreeGraph;
import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.support.Asked;
import approx.support.CountingGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The suite of rules, each on the families where it holds, under closeness 'edits' with maxDegree declared. With
 * {@code -Dapprox.suite} it takes all families, and prints the pairs that fall short.
 */
@Tag("slow")
class RuleSuiteTest {
    private static final boolean FULL = Boolean.getBoolean("approx.suite");
    private static final List<GraphFamily> FAMILIES =
            FULL ? List.of(GraphFamily.values()) : List.of(GraphFamily.CYCLE, GraphFamily.TREE, GraphFamily.LADDER);
    private static final double EPS = 0.01;
    private static final int SMALL = 20_000;
    private static final long MOST_READS = 2_000_000;

    private record Run(boolean holds, boolean scanned, long reads) {}

    private record Sized(Graph graph, long degree) {
        static Sized of(GraphFamily family, int size, int isolated) {
            FamilyGraph model = FamilyGraph.of(family, size, isolated);
            return new Sized(new ImplicitGraph(model), model.largestDegree());
        }

        Run test(Rule rule, double eps, long seed) {
            CountingGraph counting = new CountingGraph(graph);
            TestingSummary summary = SentenceTest.summary(
                    new BoundedDegreeGraph(counting, degree, false),
                    Asked.of(rule.text()).clauses(),
                    new TesterSettings(eps, 0.01, Closeness.EDITS, seed, OptionalLong.of(degree), 1));
            boolean holds = summary.sentences().stream().noneMatch(it -> it.verdict() == Verdict.REJECTED);
            return new Run(holds, summary.scanned(), counting.reads());
        }

        /** A test that reads too much is stopped, and counts as a scan. */
        Run sampled(Rule rule) {
            CountingGraph counting = new CountingGraph(graph);
            Graph limited = new ForwardingGraph(counting) {
                @Override
                public NodeCursor nodeCursor() {
                    return new ForwardingCursors.OnNode(inner.nodeCursor()) {
                        @Override
                        public boolean seek(long id) {
                            if (counting.reads() > MOST_READS) {
                                throw new CancellationException();
                            }
                            return super.seek(id);
                        }
                    };
                }

                @Override
                public ExpandCursor expandCursor() {
                    return new ForwardingCursors.Expand(inner.expandCursor()) {};
                }
            };
            try {
                return new Sized(limited, degree).test(rule, EPS, 1);
            } catch (CancellationException tooMany) {
                return new Run(true, true, counting.reads());
            }
        }
    }

    @Test
    void nineInTenTruePairsNeedNoScanAndNoMoreReadsOnALargerGraph() {
        assertMostAreSampled(0);
    }

    @Test
    void norDoTheyWithTenIsolatedNodes() {
        assertMostAreSampled(10);
    }

    private static void assertMostAreSampled(int isolated) {
        int pairs = 0;
        List<String> others = new ArrayList<>();
        for (GraphFamily family : FAMILIES) {
            Sized small = Sized.of(family, SMALL, 0);
            Sized million = Sized.of(family, 1_000_000, isolated);
            Sized tenMillion = Sized.of(family, 10_000_000, isolated);
            for (Rule rule : Rule.values()) {
                if (small.test(rule, 0, 1).holds()) {
                    pairs++;
                    Run run = million.sampled(rule);
                    Run larger = run.scanned() ? run : tenMillion.sampled(rule);
                    assertThat(isolated > 0 || (run.holds() && larger.holds())).isTrue();
                    // A sample that meets a violator ends early, and is no less constant for that.
                    boolean same = !run.holds()
                            || !larger.holds()
                            || Math.abs(larger.reads() - run.reads()) <= run.reads() / 5;
                    String line = rule + " on " + family + ": " + run + ", at ten times the size " + larger;
                    if (run.scanned() || larger.scanned() || !same) {
                        others.add(line);
                    }
                }
            }
        }
        if (FULL) {
            others.forEach(System.out::println);
            System.out.printf(
                    "%d of %d pairs with %d isolated nodes are constant%n", pairs - others.size(), pairs, isolated);
        }
        assertThat(others).hasSizeLessThanOrEqualTo(pairs / 10);
    }

    /** At these sizes some certificates just pay, and others are given up. */
    @Test
    void noTrueRuleReadsMuchMoreThanAScan() {
        double most = 0;
        for (GraphFamily family : FAMILIES) {
            for (int size : FULL ? List.of(SMALL, 50_000) : List.of(SMALL)) {
                Sized graph = Sized.of(family, size, 0);
                for (Rule rule : Rule.values()) {
                    Run exact = graph.test(rule, 0, 1);
                    for (double eps : exact.holds() ? List.of(EPS, EPS / 10) : List.<Double>of()) {
                        double ratio = (double) graph.test(rule, eps, 1).reads() / (double) exact.reads();
                        assertThat(ratio)
                                .as("%s on %s of %d at %s", rule, family, size, eps)
                                .isLessThanOrEqualTo(1.3);
                        most = Math.max(most, ratio);
                    }
                }
            }
        }
        if (FULL) {
            System.out.printf("At most %.2f times the reads of eps 0%n", most);
        }
    }
}
