package approx.enumerate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.count.Counting;
import approx.member.Membership;
import approx.oracle.ApproxException;
import approx.oracle.MemoryGraph;
import approx.support.BruteForce;
import approx.support.Calls;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * With eps 0, enumerate, member and count agree with brute force on random formulas. {@code -Dapprox.formulas=20000}
 * sets their number, and {@code -Dapprox.firstFormula} the first seed.
 */
@Tag("slow")
class RandomFormulaTest {
    private static final int FORMULAS = Integer.getInteger("approx.formulas", 500);
    private static final int FIRST = Integer.getInteger("approx.firstFormula", 0);

    /** Most random formulas hold for all tuples or for none, so a few are drawn to find one that does not. */
    private static final int DRAWS = 4;

    private record Case(MemoryGraph graph, RandomFormula formula, List<List<Long>> tuples, Set<List<Long>> answers) {
        static Case draw(Random random, int freeVariables) {
            MemoryGraph graph = RandomMemoryGraphs.small(random);
            RandomFormula formula = new RandomFormulas(random, graph).next(freeVariables);
            BruteForce reference = new BruteForce(graph);
            return new Case(graph, formula, reference.tuples(freeVariables), reference.answers(formula));
        }

        boolean isTelling() {
            return formula.head().isEmpty() || (!answers.isEmpty() && answers.size() < tuples.size());
        }
    }

    @Test
    void theEngineAgreesWithBruteForce() {
        List<String> failures = new ArrayList<>();
        int telling = 0;
        int refused = 0;
        for (int seed = FIRST; seed < FIRST + FORMULAS; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            Case drawn = Case.draw(random, seed % 4);
            for (int draw = 1; draw < DRAWS && !drawn.isTelling(); draw++) {
                drawn = Case.draw(random, seed % 4);
            }
            try {
                check(drawn, seed, random.nextBoolean() ? "shuffled" : "store");
                telling += drawn.isTelling() ? 1 : 0;
            } catch (AssertionError | RuntimeException failure) {
                if (failure instanceof ApproxException
                        && String.valueOf(failure.getMessage()).contains("normal form")) {
                    refused++;
                } else {
                    failures.add("Seed " + seed + ": " + drawn.formula() + "\n" + failure);
                }
            }
        }
        System.out.println(FORMULAS + " formulas: " + telling + " telling, " + refused + " too large");
        assertThat(failures).isEmpty();
        assertThat(refused).as("formulas over the limits of the normal form").isLessThanOrEqualTo(FORMULAS / 200);
        assertThat(telling).isGreaterThanOrEqualTo(FORMULAS * 2 / 3);
    }

    private static void check(Case drawn, int seed, String order) {
        RandomFormula formula = drawn.formula();
        Map<String, Object> params = formula.params();
        List<Enumeration.Row> rows = Calls.enumerate(
                drawn.graph(), formula.text(), 0, 0, Map.of("params", params, "randomSeed", seed, "order", order));
        assertThat(rows).as("enumerate").hasSameSizeAs(drawn.answers());
        assertThat(rows.stream().map(row -> ids(row, formula)).collect(Collectors.toSet()))
                .as("enumerate")
                .isEqualTo(drawn.answers());
        assertThat(rows).allMatch(row -> row.certain() && !Boolean.FALSE.equals(row.complete()));

        Membership membership =
                Calls.membership(drawn.graph(), formula.text(), Map.of("params", params, "randomSeed", seed, "eps", 0));
        for (List<Long> tuple : drawn.tuples()) {
            AnyValue[] nodes = tuple.stream().map(VirtualValues::node).toArray(AnyValue[]::new);
            assertThat(membership.check(VirtualValues.list(nodes)))
                    .as("member %s", tuple)
                    .isEqualTo(drawn.answers().contains(tuple) ? Membership.Answer.YES : Membership.Answer.NO);
        }

        Counting.Result count = Calls.count(
                drawn.graph(),
                formula.text(),
                Map.of("params", params, "randomSeed", seed, "eps", 0, "relativeError", 0));
        assertThat(count.count()).as("count").hasValue(drawn.answers().size());
    }

    private static List<Long> ids(Enumeration.Row row, RandomFormula formula) {
        return formula.head().stream()
                .map(column -> ((VirtualNodeValue) row.answer().get(column)).id())
                .toList();
    }
}
