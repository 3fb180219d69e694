package approx.tester;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.MemoryGraph;
import approx.support.Asked;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A verdict does not depend on how a pattern is written. */
@Tag("slow")
class PatternOrderTest {
    private static final double EPS = 0.05;
    private static final int SEEDS = 20;

    private static final MemoryGraph FIRMS = firms();

    /** 20 of 20,020 Firms have all the Interns, and a fifth of those are under age. */
    private static MemoryGraph firms() {
        MemoryGraph graph = new MemoryGraph();
        IntStream.range(0, 20_020).forEach(firm -> graph.addNode("Firm"));
        for (long intern = 0; intern < 2_000; intern++) {
            long node = graph.addNode("Intern");
            Graphs.set(graph, node, "age", intern % 5 == 0 ? 17L : 25L);
            graph.addRelationship(node, "WORKS_AT", intern / 100);
        }
        return graph;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RETURN NOT EXISTS { MATCH (c:Firm)<-[:WORKS_AT]-(p:Intern) WHERE p.age < 18 }",
                "RETURN NOT EXISTS { MATCH (p:Intern)-[:WORKS_AT]->(c:Firm) WHERE p.age < 18 }",
                "RETURN NOT EXISTS { MATCH (c:Firm)<-[:WORKS_AT*1..2]-(p:Intern) WHERE p.age < 18 }",
                "RETURN NOT EXISTS { MATCH (c:Firm) WHERE (c)<-[:WORKS_AT]-(:Intern {age: 17}) }",
                "RETURN NOT EXISTS { MATCH (c:Firm) WHERE EXISTS { (c)<--(p:Intern) WHERE p.age < 18 } }",
                "RETURN COUNT { MATCH (c:Firm)<-[:WORKS_AT]-(p:Intern) WHERE p.age < 18 } < 50",
                "q() := forall c: Firm(c) -> forall p: WORKS_AT(p, c) and Intern(p) -> p.age >= 18"
            })
    void aRuleThatManyOfOneVariableBreakIsRejected(String rule) {
        Asked asked = Asked.of(rule);
        for (Closeness closeness : Closeness.values()) {
            // A fifth of the Interns is twenty times eps: a sample misses them all with chance below 1e-50.
            assertThat(acceptances(FIRMS, asked, 0.01, closeness)).isZero();
        }
    }

    @Test
    void aSmallLabelAtEitherEndDecidesForCertain() {
        MemoryGraph graph = Graphs.path(30_000);
        graph.setLabel(7, "Rare", true);
        for (String pattern : List.of("(a:A)-->(b:Rare)", "(b:Rare)<--(a:A)")) {
            Asked asked = Asked.of("RETURN NOT EXISTS { MATCH " + pattern + " WHERE a.p = 0 }");
            assertThat(SentenceTest.of(graph, asked.clauses(), Trial.edits(1)))
                    .matches(outcome -> outcome.holds() && outcome.certain() && outcome.probes() < 10);
        }
    }

    /**
     * Random trees of labels, with counter-examples that spread over many nodes of one variable and few of the others.
     * Brute force is not needed: the planting says how many take part.
     */
    @ParameterizedTest
    @EnumSource(Closeness.class)
    void turningReorderingAndRenamingChangeNoVerdict(Closeness closeness) {
        Set<Long> seen = new HashSet<>();
        for (int seed = 0; seed < 18; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            int[] parents = IntStream.range(0, 2 + random.nextInt(3))
                    .map(variable -> variable == 0 ? -1 : random.nextInt(variable))
                    .toArray();
            int takingPart = List.of(0, 12, 200).get(seed % 3);
            MemoryGraph graph = planted(parents, random.nextInt(parents.length), takingPart);
            Set<Long> accepted = new HashSet<>();
            for (int spelling = 0; spelling < 4; spelling++) {
                accepted.add(acceptances(graph, Asked.of(spelt(parents, random)), EPS, closeness));
            }
            assertThat(accepted).as("seed %d", seed).hasSize(1);
            // 200 of 2,000 is twice eps, which a sample misses with chance below 1e-5.
            if (takingPart != 12) {
                assertThat(accepted).containsExactly(takingPart == 0 ? (long) SEEDS : 0L);
            }
            seen.addAll(accepted);
        }
        assertThat(seen).as("some cases lie between the two promises").hasSizeGreaterThan(2);
    }

    private static long acceptances(MemoryGraph graph, Asked asked, double eps, Closeness closeness) {
        return LongStream.range(0, SEEDS)
                .filter(seed -> SentenceTest.of(graph, asked.clauses(), Trial.settings(eps, closeness, seed))
                        .holds())
                .count();
    }

    /** Variable v has the 2,000 nodes from 2,000 v on. All counter-examples share their nodes, but for one variable. */
    private static MemoryGraph planted(int[] parents, int spread, int takingPart) {
        MemoryGraph graph = new MemoryGraph();
        IntStream.range(0, 2_000 * parents.length).forEach(node -> graph.addNode("L" + node / 2_000));
        for (int child = 1; child < parents.length; child++) {
            for (int copy = 0; copy < (spread == child || spread == parents[child] ? 200 : 1); copy++) {
                graph.addRelationship(
                        2_000L * child + (spread == child ? copy : 0),
                        "R",
                        2_000L * parents[child] + (spread == parents[child] ? copy : 0));
            }
        }
        for (int node = 0; node < 2_000 * parents.length; node++) {
            Graphs.set(graph, node, "bad", node % 2_000 < takingPart);
        }
        return graph;
    }

    private static String spelt(int[] parents, Random random) {
        List<String> names = new ArrayList<>(List.of("a", "b", "c", "d"));
        Collections.shuffle(names, random);
        List<String> patterns = new ArrayList<>();
        for (int child = 1; child < parents.length; child++) {
            String from = "(" + names.get(child) + ":L" + child + " {bad: true})";
            String to = "(" + names.get(parents[child]) + ":L" + parents[child] + " {bad: true})";
            patterns.add(random.nextBoolean() ? from + "-[:R]->" + to : to + "<-[:R]-" + from);
        }
        Collections.shuffle(patterns, random);
        return "RETURN NOT EXISTS { MATCH " + String.join(", ", patterns) + " }";
    }
}
