package approx.logic;

import static org.assertj.core.api.Assertions.assertThat;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.oracle.EntityKind;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What {@link Locality} calls local must be evaluated without a scan, or approx.explain would mislead. */
@Tag("slow")
class LocalityTest {
    private static final int FORMULAS = Integer.getInteger("approx.formulas", 600);

    /** Notices when all ids, or all of a label, are asked for. */
    private static final class ScanAlarm extends ForwardingGraph {
        private boolean scanned;

        ScanAlarm(Graph inner) {
            super(inner);
        }

        @Override
        public long nodeIdBound() {
            scanned = true;
            return super.nodeIdBound();
        }

        @Override
        public Optional<IdCursor> scan(EntityKind kind, int token) {
            scanned = true;
            return super.scan(kind, token);
        }
    }

    @Test
    void theLocalPartsOfTheNormalFormAreMatchedWithoutAScan() {
        for (int seed = 0; seed < FORMULAS; seed++) {
            Random random = new Random(seed);
            MemoryGraph graph = RandomMemoryGraphs.of(random, 6, 7);
            RandomFormula formula =
                    new RandomFormulas(random, graph).withoutValueJoins().next(seed % 3);
            Asked asked = Asked.of(formula.text(), formula.params());
            for (Clause clause : asked.clauses()) {
                if (Locality.isLocal(clause.local())) {
                    assertNoScan(graph, asked.branch().variables(), List.of(), clause.local(), random);
                }
                for (Literal literal : clause.literals()) {
                    Population population = literal.atom().population();
                    List<Var> all = population.variables();
                    if (Locality.isLocal(population)) {
                        assertNoScan(graph, all.subList(0, 1), all.subList(1, all.size()), population.body(), random);
                    }
                }
            }
        }
    }

    private static void assertNoScan(Graph graph, List<Var> given, List<Var> wanted, Formula body, Random random) {
        ScanAlarm alarm = new ScanAlarm(graph);
        GlobalCounts anyAnswer = (atom, anchors) -> random.nextBoolean();
        try (Matcher matcher = Matcher.of(alarm, given, wanted, body, anyAnswer)) {
            alarm.scanned = false;
            for (int tuple = 0; tuple < 4; tuple++) {
                matcher.count(
                        100, random.longs(given.size(), 0, graph.nodeIdBound()).toArray());
            }
        }
        assertThat(alarm.scanned).as(() -> Printer.print(body)).isFalse();
    }
}
