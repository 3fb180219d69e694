package approx.logic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.oracle.ApproxException;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.BruteForce;
import approx.support.NaiveEvaluator;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class NormalFormTest {
    private static final int FORMULAS = Integer.getInteger("approx.formulas", 600);

    private static Formula disjunction(List<Clause> clauses) {
        return Formulas.or(clauses.stream()
                .map(clause -> Formulas.and(
                        clause.local(),
                        Formulas.and(
                                clause.literals().stream().map(Literal::formula).toList())))
                .toList());
    }

    private static boolean isSeparated(List<Clause> clauses) {
        return clauses.stream()
                .allMatch(clause -> Locality.isLocal(clause.local())
                        && clause.literals().stream()
                                .allMatch(it -> Locality.isLocal(it.atom().population())));
    }

    @Test
    @Tag("slow")
    void randomFormulasKeepTheirAnswersAndMostAreSeparated() {
        int nonLocal = 0;
        int separated = 0;
        for (int seed = 0; seed < FORMULAS; seed++) {
            Random random = new Random(seed);
            MemoryGraph graph = RandomMemoryGraphs.small(random);
            RandomFormula formula = new RandomFormulas(random, graph)
                    .unguardedShare(0.6)
                    .withoutValueJoins()
                    .next(seed % 3);
            Asked asked = Asked.of(formula.text(), formula.params());
            Formula normal = disjunction(asked.clauses());
            BruteForce reference = new BruteForce(graph);
            NaiveEvaluator naive = new NaiveEvaluator(graph);
            for (List<Long> tuple : reference.tuples(formula.head().size())) {
                long[] nodes = tuple.stream().mapToLong(Long::longValue).toArray();
                assertThat(naive.holds(normal, asked.branch().variables(), nodes))
                        .as("seed %d: %s at %s", seed, formula, tuple)
                        .isEqualTo(reference.holds(formula, tuple));
            }
            asked.clauses()
                    .forEach(it -> assertThat(FormulaTraversal.find(it.local(), Formula.Global.class))
                            .isEmpty());
            if (!Locality.isLocal(asked.branch().body())) {
                nonLocal++;
                separated += isSeparated(asked.clauses()) ? 1 : 0;
            }
        }
        assertThat(nonLocal).isGreaterThan(FORMULAS / 4);
        assertThat(separated).isGreaterThan(nonLocal * 9 / 10);
    }

    static Stream<String> separable() {
        return Stream.of(
                "q(x) := exists z: A(z) and not edge(x, z)",
                "q(x, y) := exists>=3 z: A(z) and not edge(x, z) and dist(y, z) > 2",
                "q(x) := exists=2 z: (A(z) <-> B(x)) and z <> x",
                "q(x) := exists y: edge(x, y) and forall z: A(z) -> edge(y, z)",
                "q(x) := exists>=2 y: R(x, y) and exists>=2 z: A(z) and not edge(y, z)",
                "q(x) := exists>=3 y, z: edge(x, y) and B(z) and not edge(y, z)",
                "q(x) := exists z: A(z) and not exists w: edge(x, w) and edge(w, z)",
                "q(x) := exists z: A(z) and exists>=2 w: (edge(x, w) or edge(z, w)) and B(w)",
                "q(x) := exists z: exists>=2 u, v: edge(x, u) and R(z, v) and not edge(u, v)",
                "q(x) := forall y: A(y) -> exists z: B(z) and not edge(y, z)",
                "q() := forall x: exists y: A(y) and dist(x, y) > 1",
                "q() := exists x: forall y: A(y) -> edge(x, y) or x = y",
                "q() := exists>=4 x, y: A(x) and B(y)",
                "q() := exists x, y, z: A(x) and A(y) and A(z) and x <> y and y <> z and x <> z",
                "q() := exists x: true");
    }

    @ParameterizedTest
    @MethodSource("separable")
    void hardShapesAreSeparatedAndKeepTheirAnswers(String text) {
        Asked asked = Asked.of(text);
        assertThat(isSeparated(asked.clauses())).isTrue();
        Formula normal = disjunction(asked.clauses());
        List<Var> head = asked.branch().variables();
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int size = seed % 12;
            MemoryGraph graph = RandomMemoryGraphs.of(random, size, size == 0 ? 0 : random.nextInt(size + 3));
            NaiveEvaluator naive = new NaiveEvaluator(graph);
            for (List<Long> tuple : new BruteForce(graph).tuples(head.size())) {
                long[] nodes = tuple.stream().mapToLong(Long::longValue).toArray();
                assertThat(naive.holds(normal, head, nodes))
                        .as("seed %d at %s", seed, tuple)
                        .isEqualTo(naive.holds(asked.branch().body(), head, nodes));
            }
        }
    }

    @Test
    void aLocalBodyIsTheOnlyClause() {
        Asked asked = Asked.of("q(x, y) := (A(x) or B(y)) and (B(x) or not exists z: edge(x, z) or edge(y, z))");
        assertThat(asked.clauses()).containsExactly(new Clause(asked.branch().body(), List.of()));
    }

    @Test
    void aDisjunctWithoutASentenceGetsNoLiteral() {
        List<Clause> clauses =
                Asked.of("q(x) := A(x) or (B(x) and not exists z: A(z))").clauses();
        assertThat(clauses.stream().map(it -> Printer.print(disjunction(List.of(it)))))
                .containsExactly("A(x)", "B(x) and (not exists z: A(z))");
    }

    @Test
    void aValueJoinStaysButItsSentencesMoveOut() {
        List<Clause> clauses =
                Asked.of("q(x) := exists y: x.p = y.p and exists z: A(z)").clauses();
        assertThat(clauses).hasSize(1);
        assertThat(Printer.print(clauses.get(0).local())).isEqualTo("exists y: x.p = y.p");
        assertThat(Locality.isLocal(clauses.get(0).local())).isFalse();
        assertThat(clauses.get(0).literals()).hasSize(1);
    }

    @Test
    void aClosedValueJoinIsOneAtom() {
        List<Clause> clauses =
                Asked.sentence("not exists x, y: x <> y and x.p = y.p").clauses();
        assertThat(clauses).hasSize(1);
        assertThat(clauses.get(0).local()).isEqualTo(Formula.TRUE);
        assertThat(Locality.isLocal(clauses.get(0).literals().get(0).atom().population()))
                .isFalse();
    }

    private static String choices(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "((exists x: A%d(x)) or (exists x: B%d(x)))".formatted(i, i))
                .collect(Collectors.joining(" and "));
    }

    @Test
    @Tag("slow")
    void moreThan4096ClausesAreRefused() {
        assertThat(Asked.sentence(choices(12)).clauses()).hasSize(4_096);
        assertThatThrownBy(() -> Asked.sentence(choices(13)))
                .isInstanceOf(ApproxException.class)
                .hasMessageContaining("4,096 clauses");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "q(x, y) := A(x) and edge(x, y)|0",
                "q(x) := exists y: edge(x, y) and not exists z: edge(y, z)|2",
                "q(x, y) := dist(x, y) <= 5|2",
                "q(x, y) := exists z: edge(x, z) or dist(y, z) <= 3|3"
            })
    void theRadiusIsHowFarTheFormulaReads(String text, int radius) {
        assertThat(Locality.radius(Asked.of(text).branch().body())).isEqualTo(radius);
    }
}
