package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.execute.GlobalCounts;
import approx.harness.data.FamilyGraph;
import approx.harness.data.GraphFamily;
import approx.harness.data.Rule;
import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Literal;
import approx.logic.Locality;
import approx.logic.Population;
import approx.oracle.EntityKind;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.NaiveEvaluator;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.tester.certificate.RepairRun;
import approx.tester.evidence.MemberMatcher;
import approx.tester.evidence.NeighbourhoodReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

/** Carries out re-linkings on spoilt graphs, counts their edits, and checks Definition 5.1 on the result. */
@Tag("slow")
class RelinkingTest {
    private static final int ROUNDS = Integer.getInteger("approx.relinkings", 1);
    private static final int NODES = 3_000;

    /** So large that the samples mostly miss the faults, and the reserve covers a graph of this size. */
    private static final double EPS = 0.9;

    private static final List<String> MORE_RULES = List.of(
            "RETURN NOT EXISTS { MATCH (x) WHERE NOT EXISTS { (x)-[r:R]-() WHERE r.weight > 0 } }",
            "q() := (forall x: exists y: edge(x, y)) and not exists x, y, z: edge(x, y) and edge(y, z) and edge(z, x)",
            "q() := (forall x: exists y: R(x, y) or R(y, x)) and exists=1 x: D(x)",
            "q() := not exists>=3 x: not exists y: R(x, y)");

    @Test
    void theRulesOfTheSuiteAreRepaired() {
        List<String> rules = Stream.concat(Stream.of(Rule.values()).map(Rule::text), MORE_RULES.stream())
                .toList();
        Set<String> used = new HashSet<>();
        List<Boolean> wereFalse = new ArrayList<>();
        int seed = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (String rule : rules) {
                for (GraphFamily family : GraphFamily.values()) {
                    Optional<Boolean> wasFalse = repair(rule, family, seed++);
                    wasFalse.ifPresent(wereFalse::add);
                    wasFalse.ifPresent(it -> used.add(rule));
                }
            }
        }
        assertThat(used).hasSizeGreaterThanOrEqualTo(20);
        assertThat(wereFalse.stream().filter(it -> it)).hasSizeGreaterThan(25 * ROUNDS);
    }

    @Test
    void randomRulesAreRepaired() {
        int repaired = 0;
        for (int seed = 0; seed < 150 * ROUNDS; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            String formula = new RandomFormulas(random, new MemoryGraph())
                    .unguardedShare(0)
                    .next(1)
                    .text();
            if (!formula.contains("$")) {
                // "No orphan" keeps the local repairs out.
                String rule =
                        "q() := (forall x: exists y: edge(x, y)) and forall x: (" + formula.split(":=", 2)[1] + ")";
                repaired += repair(rule, RandomMemoryGraphs.pick(random, List.of(GraphFamily.values())), seed)
                                .isPresent()
                        ? 1
                        : 0;
            }
        }
        assertThat(repaired).isGreaterThan(10 * ROUNDS);
    }

    /** If a re-linking stands behind some node, whether the rule was false before it. */
    private static Optional<Boolean> repair(String rule, GraphFamily family, int seed) {
        FamilyGraph model = new FamilyGraph(family, NODES, family == GraphFamily.GRID ? 300 : 1_000, 0);
        int degree = model.largestDegree() + seed % 2;
        List<Long> spoilt = new ArrayList<>();
        MemoryGraph graph = spoilt(model, degree, seed, spoilt);
        Asked asked = Asked.of(
                rule.startsWith("q()")
                        ? rule.replace("q()", "q(row)")
                        : "MATCH (row) WHERE " + rule.substring("RETURN ".length()) + " RETURN row");
        TesterSettings settings = new TesterSettings(EPS, 0.1, Closeness.EDITS, seed, OptionalLong.of(degree), 1);
        try (Trial trial = new Trial(graph, asked, settings)) {
            // Rows near a fault, or at the start of the graph, have irregular nodes around them.
            for (long row : new long[] {Math.min(NODES - 1, spoilt.get(0) + 2), seed % 5, NODES / 2}) {
                if (asked.clauses().size() == 1 && trial.check(0, row) == Verdict.ASSUMED) {
                    RepairRun.Plan plan = trial.plan(0, row);
                    if (plan.repair().name().startsWith("re-linking")) {
                        String story = "seed " + seed + ", " + family + ": " + rule;
                        MemoryGraph edited = spoilt(model, degree, seed, new ArrayList<>());
                        double allowed = new RepairRun(edited, plan).run(EPS);
                        NaiveEvaluator before = new NaiveEvaluator(graph);
                        NaiveEvaluator after = new NaiveEvaluator(edited);
                        assertThat(holds(asked.clauses().get(0), after))
                                .as(story)
                                .isTrue();
                        assertThat(after.largestDegree()).as(story).isLessThanOrEqualTo(degree);
                        assertThat((double) Edits.between(before.plain(), after.plain()))
                                .as(story)
                                .isLessThanOrEqualTo(Math.min(allowed, EPS * degree * NODES));
                        int radius = plan.repair().tupleRadius();
                        long[] tuple = {row};
                        assertThat(Edits.around(after, tuple, radius))
                                .as(story)
                                .isEqualTo(Edits.around(before, tuple, radius));
                        return Optional.of(!holds(asked.clauses().get(0), before));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Tries every assignment within the radius of each node. Formulas with relationship variables are left to the
     * matcher, which is compared with Neo4j elsewhere.
     */
    private static boolean holds(Clause clause, NaiveEvaluator graph) {
        for (Literal literal : clause.literals()) {
            Population population = literal.atom().population();
            boolean naive =
                    FormulaTraversal.find(population.body(), Formula.Edge.class).isEmpty();
            int radius = Locality.radius(population);
            try (MemberMatcher matcher = new MemberMatcher(graph.graph(), population, GlobalCounts.NONE)) {
                long members = graph.plain().ids().stream()
                        .mapToLong(node ->
                                naive ? graph.membersAround(population, node, radius) : matcher.ledBy(node, NODES))
                        .sum();
                if (members >= literal.atom().count() != literal.atLeast()) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Cuts, new relationships of two types, also loops and parallel ones, and changed labels and colours. */
    private static MemoryGraph spoilt(FamilyGraph model, int degree, int seed, List<Long> places) {
        MemoryGraph graph = ImplicitGraph.inMemory(model);
        long relationships = graph.relationshipIdBound().orElseThrow();
        for (long id = 0; id < relationships; id++) {
            graph.setProperty(EntityKind.RELATIONSHIP, id, "weight", Values.longValue(1 + id % 3));
        }
        Random random = new Random(new Random(seed).nextLong());
        try (NeighbourhoodReader neighbourhoods = new NeighbourhoodReader(graph)) {
            for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
                long node = random.nextInt(NODES - 3);
                places.add(node);
                Graphs.removeRelationships(graph, node, random.nextInt(3) == 0 ? 1 : degree);
                for (int added = random.nextInt(3) == 0 ? degree : 0; added > 0; added--) {
                    long other = random.nextBoolean() ? node + random.nextInt(3) : random.nextInt(NODES);
                    Graphs.removeRelationships(graph, other, neighbourhoods.degree(other) == degree ? 1 : 0);
                    if (neighbourhoods.degree(node) < degree) {
                        graph.addRelationship(other, random.nextInt(4) == 0 ? "S" : "R", node);
                    }
                }
                graph.setLabel(node + 1, RandomMemoryGraphs.pick(random, List.of("A", "B")), random.nextBoolean());
                Graphs.set(graph, node + 1, "colour", (long) random.nextInt(2));
            }
        }
        return graph;
    }
}
