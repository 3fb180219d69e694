package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.logic.Clause;
import approx.logic.Printer;
import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.NaiveEvaluator;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.tester.certificate.RepairRun;
import approx.tester.evidence.NeighbourhoodReader;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Carries out the repairs behind assumed answers, and checks Definition 5.1 on the result by brute force. */
@Tag("slow")
class CertificateTest {
    private static final int CASES = Integer.getInteger("approx.repairs", 100);
    private static final int FORMULAS = Integer.getInteger("approx.formulas", 300);
    private static final int NODES = 600;
    private static final int DEGREE = 3;
    private static final String B_HAS_A = "(forall y: B(y) -> exists z: R(y, z) and A(z))";
    private static final String C_HAS_B = "(forall y: C(y) -> exists z: R(y, z) and B(z))";
    private static final String NO_STAR = "not exists y: sph($star, y)";
    private static final String NO_LONER = "(forall y: exists z: edge(y, z))";

    @Test
    void blanking() {
        check(
                "blanking",
                0.15,
                "q(x) := A(x) and not exists y, z: R(y, z) and A(y) and B(z)",
                "q(x) := B(x) and not exists y: B(y) and C(y)",
                "q(x) := A(x) and not exists>=2 y: y.p > 5",
                "q(x) := C(x) and not exists y: y.p = 9 and not edge(x, y)",
                "q(x) := A(x) and not exists y, z: edge(y, z) and y.p = 1 and not A(z) and not C(z)");
    }

    @Test
    void labelStripping() {
        check(
                "label stripping",
                0.2,
                "q(x) := A(x) and " + B_HAS_A,
                "q(x) := A(x) and " + B_HAS_A + " and " + C_HAS_B,
                "q(x) := C(x) and not exists>=3 y: B(y) and not exists z: R(y, z)",
                "q(x) := B(x) and " + B_HAS_A + " and not exists y: y.p = 9",
                "q(x) := A(x) and forall y: y.p = 1 -> exists z: R(y, z) and A(z)",
                "q(x) := A(x) and " + B_HAS_A + " and not exists y: edge(y, y)");
    }

    @Test
    void relabelling() {
        check(
                "relabelling",
                0.1,
                "q(x) := A(x) and forall y: y.p < 3",
                "q(x) := B(x) and (forall y: A(y) or B(y) or C(y)) and forall y: A(y) -> y.p = 0");
    }

    @Test
    void sphereFreeness() {
        check(
                "sphere-freeness",
                0.1,
                "q(x) := A(x) and not exists y: sph($star, y)",
                "q(x) := B(x) and not exists y, z: sph($pair, y, z)",
                "q(x) := A(x) and (not exists>=2 y: sph($star, y)) and not exists y, z: sph($pair, y, z)");
    }

    @Test
    void rebuilding() {
        // A sphere is no tree pattern, which keeps re-linking out.
        check(
                "rebuilding",
                0.35,
                "q(x) := A(x) and " + NO_LONER + " and " + NO_STAR,
                "q(x) := B(x) and (forall y: A(y) or exists z: edge(y, z)) and " + NO_STAR,
                "q(x) := A(x) and " + B_HAS_A + " and (forall y: A(y) -> exists z: edge(y, z) and B(z)) and " + NO_STAR,
                "q(x) := A(x) and " + NO_LONER + " and (forall y: A(y) or B(y) or C(y)) and " + NO_STAR,
                "q(x) := C(x) and (not exists y: dist(x, y) > 1 and not exists z: edge(y, z)) and " + NO_STAR);
    }

    @Test
    void planting() {
        check(
                "planting",
                0.35,
                "q(x) := A(x) and exists y, z: R(y, z) and y.p = 7 and z.p > 7",
                "q(x) := A(x) and exists=2 y: y.p = 9",
                "q(x) := A(x) and " + B_HAS_A + " and exists y: B(y) and y.p = 7",
                "q(x) := B(x) and (exists y: sph($star, y)) and not exists y, z: sph($pair, y, z)",
                "q(x) := C(x) and " + NO_LONER + " and exists>=2 y: y.p = 7",
                "q(x) := A(x) and exists y: y.p = 7 and not edge(x, y)");
    }

    private static void check(String certificate, double eps, String... queries) {
        int accepted = 0;
        int mended = 0;
        Set<String> used = new HashSet<>();
        for (int seed = 0; accepted < CASES; seed++) {
            assertThat(seed).as("attempts to find accepted cases").isLessThan(20 * CASES);
            String text = queries[seed % queries.length];
            Asked asked = Asked.of(text, types());
            long graphSeed = seed;
            Supplier<MemoryGraph> graphs = () -> nearlyRegular(new Random(graphSeed));
            TesterSettings settings = new TesterSettings(eps, 0.01, Closeness.EDITS, seed, OptionalLong.of(DEGREE), 1);
            for (Repaired repaired : repairOneAnswer(graphs, asked, settings)) {
                assertThat((double) repaired.edits())
                        .as("edits, seed %d: %s", seed, text)
                        .isLessThanOrEqualTo(eps * DEGREE * NODES);
                if (repaired.certificate().contains(certificate)) {
                    accepted++;
                    mended += repaired.wasFalse() ? 1 : 0;
                    used.add(text);
                }
            }
        }
        assertThat(used).containsExactlyInAnyOrder(queries);
        assertThat(mended).as("cases that were no answers before").isGreaterThan(CASES / 10);
    }

    /** The samples are far too small to bound the cost here, but each repair must still work. */
    @Test
    void randomFormulasAreNeverWronglyRejectedAndTheirRepairsWork() {
        int repairs = 0;
        for (int seed = 0; seed < FORMULAS; seed++) {
            long graphSeed = seed;
            Supplier<MemoryGraph> graphs =
                    () -> RandomMemoryGraphs.of(new Random(graphSeed), 24, (int) (graphSeed % 16));
            RandomFormula formula = new RandomFormulas(new Random(~seed), RandomMemoryGraphs.small(new Random(seed)))
                    .unguardedShare(0.5)
                    .next(seed % 2);
            Asked asked = Asked.of(formula.text(), formula.params());
            if (formula.text().split("exists|forall|∃|∀", -1).length <= 4
                    && !formula.text().matches(".*\\w, \\w+:.*")) {
                TesterSettings settings = new TesterSettings(1, 0.9, Closeness.EDITS, seed, OptionalLong.of(30), 1);
                repairs += repairOneAnswer(graphs, asked, settings).size();
            }
        }
        assertThat(repairs).isGreaterThan(FORMULAS / 50);
    }

    private record Repaired(String certificate, long edits, boolean wasFalse) {}

    /** Checks the verdicts on a few tuples, until one is assumed; then repairs the graph for that one. */
    private static List<Repaired> repairOneAnswer(Supplier<MemoryGraph> graphs, Asked asked, TesterSettings settings) {
        MemoryGraph graph = graphs.get();
        NaiveEvaluator before = new NaiveEvaluator(graph);
        Random random = new Random(settings.seed());
        List<Long> ids = before.plain().ids();
        try (Trial trial = new Trial(graph, asked, settings)) {
            for (int tries = 0; tries < 4; tries++) {
                long[] tuple = LongStream.generate(() -> RandomMemoryGraphs.pick(random, ids))
                        .limit(asked.branch().variables().size())
                        .toArray();
                for (int i = 0; i < asked.clauses().size(); i++) {
                    Clause clause = asked.clauses().get(i);
                    if (!before.holds(clause.local(), asked.branch().variables(), tuple)) {
                        continue;
                    }
                    Verdict verdict = trial.check(i, tuple);
                    boolean holds = clause.literals().stream()
                            .allMatch(it ->
                                    before.holds(it.formula(), asked.branch().variables(), tuple));
                    String story = "seed " + settings.seed() + ": "
                            + Printer.print(asked.branch().body());
                    if (verdict == Verdict.ASSUMED) {
                        RepairRun.Plan plan = trial.plan(i, tuple);
                        MemoryGraph edited = graphs.get();
                        new RepairRun(edited, plan).run(settings.eps());
                        NaiveEvaluator after = new NaiveEvaluator(edited);
                        assertThat(after.holds(
                                        asked.branch().body(), asked.branch().variables(), tuple))
                                .as(story)
                                .isTrue();
                        assertThat(after.largestDegree()).as(story).isLessThanOrEqualTo((int)
                                settings.maxDegree().orElseThrow());
                        int radius = plan.repair().tupleRadius();
                        assertThat(Edits.around(after, tuple, radius))
                                .as(story)
                                .isEqualTo(Edits.around(before, tuple, radius));
                        return List.of(new Repaired(
                                plan.repair().name(), Edits.between(before.plain(), after.plain()), !holds));
                    }
                    assertThat(verdict).as(story).isEqualTo(holds ? Verdict.CERTAIN : Verdict.REJECTED);
                }
            }
        }
        return List.of();
    }

    /** Chains, a path or trees, spoilt in up to a dozen places. */
    private static MemoryGraph nearlyRegular(Random random) {
        random.nextLong();
        MemoryGraph graph = switch (random.nextInt(5)) {
            case 0 -> Graphs.path(NODES);
            case 1 -> Graphs.forest(NODES, 200, random.nextLong());
            default -> Graphs.chains(NODES, 3 + 3 * random.nextInt(2));
        };
        try (NeighbourhoodReader neighbourhoods = new NeighbourhoodReader(graph)) {
            Set<Long> cut = new HashSet<>();
            for (int faults = random.nextInt(13); faults > 0; faults--) {
                long node = random.nextInt(NODES);
                long other = random.nextInt(NODES);
                int kind = random.nextInt(5);
                if (kind == 0) {
                    graph.setLabel(node, RandomMemoryGraphs.pick(random, List.of("A", "B", "C")), random.nextBoolean());
                } else if (kind == 1) {
                    Graphs.set(graph, node, "p", 9L);
                } else if (kind == 2 && Math.max(neighbourhoods.degree(node), neighbourhoods.degree(other)) < DEGREE) {
                    graph.addRelationship(node, "R", other);
                } else if (kind > 2 && cut.add(node / 2)) {
                    graph.removeRelationship(node / 2);
                }
            }
        }
        return graph;
    }

    /** A node with three neighbours, and a component of two nodes. */
    private static Map<String, Object> types() {
        MemoryGraph graph = Graphs.blank(6);
        Stream.of(1, 2, 3).forEach(leaf -> graph.addRelationship(0, "R", leaf));
        graph.addRelationship(4, "R", 5);
        View shape = new View(List.of(), List.of(), false);
        return Map.of(
                "star", NeighbourhoodType.of(graph, new long[] {0}, 1, shape).toString(),
                "pair", NeighbourhoodType.of(graph, new long[] {4, 5}, 1, shape).toString());
    }
}
