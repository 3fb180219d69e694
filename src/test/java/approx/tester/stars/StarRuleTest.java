package approx.tester.stars;

import static org.assertj.core.api.Assertions.assertThat;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Locality;
import approx.logic.Population;
import approx.oracle.EntityKind;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.support.Asked;
import approx.support.NaiveEvaluator;
import approx.support.RandomFormula;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.values.storable.Values;

/** Wherever there is no short cycle, a star says what the formula does. */
@Tag("slow")
class StarRuleTest {
    private static final int FORMULAS = Integer.getInteger("approx.formulas", 600);

    @Test
    void starsAgreeWithBruteForceOnRandomFormulas() {
        int compiled = 0;
        int compared = 0;
        for (int seed = 0; seed < FORMULAS; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            RandomFormula formula = new RandomFormulas(random, new MemoryGraph())
                    .unguardedShare(0)
                    .next(1);
            Asked asked = Asked.of(formula.text(), formula.params());
            Population population =
                    new Population(asked.branch().variables(), asked.branch().body());
            Optional<StarRule> rule = StarRule.of(List.of(population), Guard.NONE);
            if (rule.isPresent()) {
                MemoryGraph graph = RandomMemoryGraphs.of(random, 16, 8 + random.nextInt(12));
                NaiveEvaluator naive = new NaiveEvaluator(graph);
                compiled++;
                compared += compare(
                        graph,
                        population,
                        rule.get(),
                        node -> naive.holds(population.body(), population.variables(), node),
                        formula.text());
            }
        }
        assertThat(compiled).isGreaterThan(FORMULAS / 2);
        assertThat(compared).isGreaterThan(4 * compiled);
    }

    /** Relationship variables are beyond the naive evaluator. The matcher is compared with Neo4j elsewhere. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "(x)-[*3]-(:A)",
                "(x)-[*4]-()",
                "(x)-[:R*0..3]->(:B)",
                "(:A)--(x)--()",
                "(x)--()--()--(x)",
                "(x)-->()-->(x)",
                "COUNT { (x)-[*1..2]-() } = 3",
                "COUNT { (a)--(x)--(b) WHERE a <> b } >= 4",
                "COUNT { MATCH (x)--(y) RETURN DISTINCT y } = 2",
                "COUNT { (x)-->() } = COUNT { (x)<--(:A) } + 1",
                "COUNT { (x)--() } % 2 = 0",
                "COUNT { (x)-[r]-(y) WHERE r.p > 0 OR y:A } = 2",
                "EXISTS { (x)-[r]->(y) WHERE r.p > x.p AND NOT (y)-[:S]->(x) }",
                "EXISTS { MATCH (x)--(y) MATCH (y)--(z:A) WHERE NOT (x)--(z) }",
                "EXISTS { (x)-[r]-(y) WHERE NOT EXISTS { (y)-[s]-() WHERE s <> r } }",
                "EXISTS { (x)--(y) WHERE COUNT { (y)--(z) WHERE z <> x } = 2 }"
            })
    void starsAgreeWithTheMatcherOnCypher(String condition) {
        Asked asked = Asked.of("MATCH (x) WHERE " + condition + " RETURN x");
        Population population =
                new Population(asked.branch().variables(), asked.branch().body());
        StarRule rule = StarRule.of(List.of(population), Guard.NONE).orElseThrow();
        int compared = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            MemoryGraph graph = RandomMemoryGraphs.of(random, 20, 12 + random.nextInt(14));
            for (long id = 0; id < graph.relationshipIdBound().orElseThrow(); id++) {
                if (graph.relationshipCursor().seek(id)) {
                    graph.setProperty(EntityKind.RELATIONSHIP, id, "p", Values.longValue(random.nextInt(3)));
                }
            }
            try (Matcher matcher =
                    Matcher.of(graph, population.variables(), List.of(), population.body(), GlobalCounts.NONE)) {
                compared += compare(graph, population, rule, matcher::holds, condition + ", seed " + seed);
            }
        }
        assertThat(compared).isGreaterThan(200);
    }

    /** Gives the number of nodes that are clear of short cycles. */
    private static int compare(
            MemoryGraph graph, Population population, StarRule rule, LongPredicate holds, String story) {
        NaiveEvaluator naive = new NaiveEvaluator(graph);
        int compared = 0;
        try (StarReader reader = new StarReader(graph, rule)) {
            for (long node : naive.plain().ids()) {
                if (naive.ball(node, Locality.radius(population), List.of()).stream()
                        .allMatch(it -> reader.starOf(it).isPresent())) {
                    compared++;
                    assertThat(reader.starOf(node).orElseThrow().isViolator())
                            .as("%s at %d", story, node)
                            .isEqualTo(holds.test(node));
                    for (StarReader.Arc arc :
                            Locality.radius(population) == 0 ? List.<StarReader.Arc>of() : reader.arcsOf(node)) {
                        assertThat(reader.arcsOf(arc.other()))
                                .contains(new StarReader.Arc(
                                        arc.relationship(), node, arc.end().opposite()));
                    }
                }
            }
        }
        return compared;
    }
}
