package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.CountingGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Preprocessing does not grow with the graph. */
@Tag("slow")
class SublinearTest {
    private static final int MILLION = 1_000_000;

    /** All are true of {@link Graphs#layered} graphs of degree 3 without isolated nodes. */
    private static final List<String> SENTENCES = List.of(
            // For all, there is.
            "forall x: B(x) -> exists y: R(x, y) and A(y)",
            "forall x: C(x) -> exists y, z: R(x, y) and R(y, z) and A(z)",
            "forall x: A(x) and not Root(x) -> exists y: R(x, y) and C(y)",
            "(forall x: B(x) -> exists y: R(x, y) and A(y)) and (forall x: C(x) -> exists y: R(x, y) and B(y))",
            "forall x: C(x) -> exists y: R(x, y) and y.p < x.p",
            "forall x: exists y: edge(x, y)",
            "forall x: Root(x) or exists y: R(x, y)",
            "forall x: x.p = 1 -> exists y: edge(x, y)",
            "forall x: exists y: B(y) and not edge(x, y)",
            "forall x: B(x) -> exists y: C(y) and dist(x, y) > 3",
            // Counting.
            "forall x: not exists>=4 y: edge(x, y)",
            "forall x: B(x) -> exists=1 y: R(x, y)",
            "exists>=50 x: B(x) and x.p = 1",
            "not exists>=3 x: x.p > 2",
            // Others.
            "not exists x, y, z: edge(x, y) and edge(y, z) and edge(z, x)",
            "forall x, y: R(x, y) -> not R(y, x)",
            "forall x: A(x) or B(x) or C(x)",
            "exists x, y: A(x) and C(y) and dist(x, y) > 4",
            "(exists x: Root(x)) and not exists x, y: Root(x) and R(x, y)",
            "(exists x: D(x)) or forall x, y: R(x, y) -> x.p <> y.p");

    @ParameterizedTest
    @ValueSource(strings = {"path", "forest", "components"})
    void mostTrueSentencesNeedNoScan(String shape) {
        MemoryGraph graph = switch (shape) {
            case "path" -> Graphs.path(MILLION);
            case "forest" -> Graphs.forest(MILLION, 50_000, 1);
            default -> Graphs.forest(MILLION, 8, 1);
        };
        List<String> scanned = new ArrayList<>();
        for (String sentence : SENTENCES) {
            Asked asked = Asked.sentence(sentence);
            Preprocessing preprocessing = Preprocessing.of(graph, asked.clauses(), Trial.edits(7));
            assertThat(IntStream.range(0, asked.clauses().size()).mapToObj(preprocessing::verdict))
                    .as(sentence)
                    .containsAnyOf(Verdict.CERTAIN, Verdict.ASSUMED);
            if (preprocessing.summary().scanned()) {
                scanned.add(sentence);
            } else {
                assertThat(preprocessing.probes()).as(sentence).isLessThan(MILLION);
            }
        }
        assertThat(SENTENCES).hasSize(20);
        assertThat(scanned).hasSizeLessThanOrEqualTo(4);
    }

    @Test
    void theRunningExampleReadsNoMoreAmongSmallComponentsOfALargerGraph() {
        assertReadsDoNotGrow(copies -> Graphs.copies(0, copies, 0));
    }

    @Test
    void theRunningExampleReadsNoMoreInALargerConnectedGraph() {
        assertReadsDoNotGrow(Graphs::ringOfN2);
    }

    private static void assertReadsDoNotGrow(IntFunction<MemoryGraph> ofCopies) {
        long atSmaller = medianReads(ofCopies.apply(MILLION / 80));
        assertThat(atSmaller).isBetween(1L, 100_000L);
        assertThat(medianReads(ofCopies.apply(MILLION / 8))).isLessThanOrEqualTo(2 * atSmaller);
    }

    private static long medianReads(MemoryGraph graph) {
        Asked asked = Asked.of(Graphs.RUNNING_EXAMPLE, Graphs.exampleTypes());
        return LongStream.range(0, 5)
                .map(seed -> {
                    CountingGraph counting = new CountingGraph(graph);
                    Preprocessing preprocessing = Preprocessing.of(counting, asked.clauses(), Trial.edits(seed));
                    assertThat(preprocessing.verdict(1)).isEqualTo(Verdict.ASSUMED);
                    assertThat(preprocessing.summary().sentences().get(0).method())
                            .endsWith("sphere-freeness");
                    return counting.reads();
                })
                .sorted()
                .toArray()[2];
    }
}
