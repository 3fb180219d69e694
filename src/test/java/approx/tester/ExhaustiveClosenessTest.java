package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Literal;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.NaiveEvaluator;
import approx.support.RandomMemoryGraphs;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * No clause is assumed that a search through all edits shows to be far. The graphs have 7 nodes, one label and one type,
 * and are the bits of a number; a sample of them has two or three nodes.
 */
@Tag("slow")
class ExhaustiveClosenessTest {
    private static final int CASES = Integer.getInteger("approx.formulas", 400);
    private static final int NODES = 7;
    private static final int DEGREE = 2;
    private static final int FACTS = NODES * NODES + NODES;

    private static final List<String> CONDITIONS = List.of(
            "A(x)",
            "not A(x)",
            "(exists y: R(x, y))",
            "(exists y: R(y, x) and A(y))",
            "(exists=1 y: edge(x, y))",
            "(not exists y: edge(x, y) and A(y))",
            "(not exists>=2 y: edge(x, y))");

    @Test
    void anAssumedClauseIsWithinItsBudgetOfEdits() {
        int assumed = 0;
        int mended = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            long facts = randomGraph(random);
            String sentence = bound(random) + (random.nextBoolean() ? " and " + bound(random) : "");
            Asked asked = Asked.sentence(sentence);
            try (Trial trial = new Trial(
                    graph(facts),
                    asked,
                    new TesterSettings(1, 0.99, Closeness.EDITS, seed, OptionalLong.of(DEGREE), 1))) {
                for (int i = 0; i < asked.clauses().size(); i++) {
                    if (trial.check(i) == Verdict.ASSUMED) {
                        Clause clause = asked.clauses().get(i);
                        Formula all = Formulas.and(
                                clause.literals().stream().map(Literal::formula).toList());
                        int distance = IntStream.rangeClosed(0, DEGREE * NODES)
                                .filter(edits -> isWithin(edits, facts, 0, all))
                                .findFirst()
                                .orElse(-1);
                        assertThat(distance).as("seed %d: %s", seed, sentence).isNotNegative();
                        assumed++;
                        mended += distance > 0 ? 1 : 0;
                    }
                }
            }
        }
        assertThat(assumed).isGreaterThan(CASES / 20);
        assertThat(mended).isGreaterThan(CASES / 100);
    }

    private static String bound(Random random) {
        String one = RandomMemoryGraphs.pick(random, CONDITIONS);
        String other = RandomMemoryGraphs.pick(random, CONDITIONS);
        return switch (random.nextInt(4)) {
            case 0 -> "(exists x: " + one + " and " + other + ")";
            case 1 -> "(not exists>=2 x: " + one + " and " + other + ")";
            default -> "(forall x: " + one + " or " + other + ")";
        };
    }

    private static long randomGraph(Random random) {
        long facts = (long) random.nextInt(1 << NODES) << (NODES * NODES);
        for (int tries = random.nextInt(NODES); tries > 0; tries--) {
            long more = facts | 1L << random.nextInt(NODES * NODES);
            facts = keepsDegree(more) ? more : facts;
        }
        return facts;
    }

    /** Tries all sets of so many facts from {@code first} on. */
    private static boolean isWithin(int edits, long facts, int first, Formula sentence) {
        if (edits == 0) {
            return keepsDegree(facts) && new NaiveEvaluator(graph(facts)).holds(sentence, List.of());
        }
        return IntStream.range(first, FACTS)
                .anyMatch(fact -> isWithin(edits - 1, facts ^ 1L << fact, fact + 1, sentence));
    }

    private static boolean keepsDegree(long facts) {
        int[] degrees = new int[NODES];
        for (int fact = 0; fact < NODES * NODES; fact++) {
            if ((facts >>> fact & 1) != 0) {
                degrees[fact / NODES]++;
                degrees[fact % NODES] += fact / NODES == fact % NODES ? 0 : 1;
            }
        }
        return IntStream.of(degrees).allMatch(degree -> degree <= DEGREE);
    }

    private static MemoryGraph graph(long facts) {
        MemoryGraph graph = Graphs.blank(NODES);
        for (int fact = 0; fact < FACTS; fact++) {
            if ((facts >>> fact & 1) != 0 && fact < NODES * NODES) {
                graph.addRelationship(fact / NODES, "R", fact % NODES);
            } else if ((facts >>> fact & 1) != 0) {
                graph.setLabel(fact % NODES, "A", true);
            }
        }
        return graph;
    }
}
