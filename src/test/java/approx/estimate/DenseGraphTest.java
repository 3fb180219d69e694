package approx.estimate;

import static approx.support.RandomMemoryGraphs.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Operation;
import approx.candidate.PartitionedVariable;
import approx.enumerate.Enumeration;
import approx.execute.RowEstimator;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.sampling.Mix;
import approx.support.Calls;
import approx.support.SparseIdGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

/**
 * At a dense node a count reads degrees and cached lists where a stream walks, and an estimate follows a weighted
 * sample. All must agree on random patterns. {@code -Dapprox.denseCases=2000} sets their number.
 */
class DenseGraphTest {
    private static final int CASES = Integer.getInteger("approx.denseCases", 60);
    private static final int NODES = 20;
    private static final int DRAWS = 500;

    private record Case(MemoryGraph graph, String query) {
        static Case of(int seed) {
            Random random = new Random(Mix.of(seed, 0));
            return new Case(denseGraph(random), pattern(random, seed % 3 != 0));
        }

        long count(long partition, long partitions) {
            Map<String, ?> config = Map.of("relativeError", 0, "partition", partition, "partitions", partitions);
            return Calls.count(graph, query, config).count().orElseThrow();
        }
    }

    @Test
    void anExactCountIsTheNumberOfRows() {
        int withRows = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Case drawn = Case.of(seed);
            Enumeration stream = Calls.stream(drawn.graph(), drawn.query(), 0, 0, Map.of("randomSeed", seed), false);
            long rows = 0;
            while (stream.next() != null) {
                rows++;
            }
            assertThat(drawn.count(0, 1)).as("seed %d: %s", seed, drawn.query()).isEqualTo(rows);
            assertThat(drawn.count(0, 2) + drawn.count(1, 2))
                    .as("in two partitions, seed %d: %s", seed, drawn.query())
                    .isEqualTo(rows);
            withRows += rows > 0 ? 1 : 0;
        }
        assertThat(withRows).isGreaterThan(CASES * 3 / 4);
    }

    @Test
    void everyStrategyEstimatesWithoutBias() {
        int sharp = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Case drawn = Case.of(seed);
            double truth = (double) drawn.count(0, 1);
            Call call = Calls.call(drawn.graph(), Operation.COUNT, drawn.query(), Map.of());
            for (Branches.Piece piece : new Branches(call, false, null).pieces()) {
                MatchPlan plain = MatchPlan.of(drawn.graph(), piece.part(), null, PartitionedVariable.WHOLE);
                for (RowEstimator.Strategy strategy : RowEstimator.Strategy.values()) {
                    DrawPlan design = with(
                            seed % 2 == 0 ? DrawPlan.uniform(plain) : screened(drawn.graph(), plain, seed), strategy);
                    sharp += checkMean(drawn, design, seed, truth) < truth / 2 ? 1 : 0;
                }
            }
        }
        assertThat(sharp).as("checks that would notice an error of a half").isGreaterThan(CASES);
    }

    private static DrawPlan screened(Graph graph, MatchPlan plain, int seed) {
        Graph drawn = seed % 4 == 1 ? graph : new SparseIdGraph(graph);
        return new DrawPlanner(
                        drawn,
                        plain,
                        Calls.call(drawn, Operation.COUNT, "MATCH ()", Map.of()).screener(),
                        seed)
                .first(Long.MAX_VALUE);
    }

    private static DrawPlan with(DrawPlan draws, RowEstimator.Strategy strategy) {
        MatchPlan plan = (MatchPlan) draws.probes();
        return new DrawPlan(
                new MatchPlan(plan.part(), null, plan.leaders(), plan.plan(), strategy), draws.leaders(), 0, 0, null);
    }

    private static double draw(CandidateDrawer drawer, MatchProber prober, int seed, int draw) {
        CandidateBatch batch = drawer.draw(seed, draw, draw + 1);
        if (batch.size() == 0) {
            return 0;
        }
        if (draw % 2 == 0) {
            prober.estimate(batch, false);
        } else {
            prober.descend(batch, 0, null);
        }
        return batch.scaledRows(0);
    }

    /**
     * The empirical Bernstein bound (Maurer and Pontil, 2009): the mean of s draws from [0, B] with variance v is off by
     * more than sqrt(2 v L / s) + 7 B L / (3 (s - 1)) with probability at most 4 exp(-L). With L = 12 that is 1 in
     * 40,000 a check. B is taken from the draws, and is at least what one row of one candidate weighs.
     *
     * @return that tolerance
     */
    private static double checkMean(Case drawn, DrawPlan design, int seed, double truth) {
        double sum = 0;
        double squares = 0;
        double largest = design.probes().size();
        try (MatchProber prober = ((MatchPlan) design.probes()).open(drawn.graph());
                CandidateDrawer drawer = new CandidateDrawer(drawn.graph(), design.leaders())) {
            for (int draw = 0; draw < DRAWS && design.probes().size() > 0; draw++) {
                // COUNT_FIRST counts most candidates of so small a graph, so every other draw makes it descend.
                double estimate = draw(drawer, prober, seed, draw);
                sum += estimate;
                squares += estimate * estimate;
                largest = Math.max(largest, estimate);
            }
        }
        double mean = sum / DRAWS;
        double variance = Math.max(0, squares - sum * mean) / (DRAWS - 1);
        double tolerance = Math.sqrt(2 * variance * 12 / DRAWS) + 7 * largest * 12 / (3 * (DRAWS - 1));
        assertThat(mean)
                .as("%s, seed %d: %s", ((MatchPlan) design.probes()).strategy(), seed, drawn.query())
                .isCloseTo(truth, within(tolerance));
        return tolerance;
    }

    /** Nodes 0 and 1 are dense. On so few nodes, loops and parallel relationships are common. */
    private static MemoryGraph denseGraph(Random random) {
        MemoryGraph graph = new MemoryGraph();
        for (int i = 0; i < NODES; i++) {
            long node = graph.addNode(random.nextInt(3) > 0 ? List.of("A") : List.of());
            graph.setProperty(EntityKind.NODE, node, "p", Values.longValue(random.nextInt(4)));
        }
        for (int i = 0; i < 2 * Graph.DENSE_DEGREE + NODES; i++) {
            long first = i < 2 * Graph.DENSE_DEGREE ? i % 2 : random.nextInt(NODES);
            long second = random.nextInt(random.nextInt(8) == 0 ? 2 : NODES);
            String type = random.nextInt(4) > 0 ? "R" : "S";
            long relationship = random.nextBoolean()
                    ? graph.addRelationship(first, type, second)
                    : graph.addRelationship(second, type, first);
            graph.setProperty(EntityKind.RELATIONSHIP, relationship, "w", Values.longValue(random.nextInt(3)));
        }
        return graph;
    }

    /** A tree on two to four nodes, now and then with a node cut off or an edge more, as Cypher or as a formula. */
    private static String pattern(Random random, boolean cypher) {
        int nodes = 2 + random.nextInt(3);
        int loose = random.nextInt(3) == 0 ? 1 + random.nextInt(nodes - 1) : -1;
        List<String> names = IntStream.range(0, nodes).mapToObj(i -> "n" + i).toList();
        List<String> edges = new ArrayList<>();
        for (int i = 1; i < nodes; i++) {
            if (i != loose) {
                edges.add(edge(random, cypher, names.get(random.nextInt(i)), names.get(i), "r" + edges.size()));
            }
        }
        if (edges.isEmpty() || random.nextInt(3) == 0) {
            String from = pick(random, names);
            edges.add(edge(random, cypher, from, pick(random, names), "r" + edges.size()));
        }
        List<String> tests = new ArrayList<>(List.of("true"));
        for (int i = random.nextInt(4); i > 0; i--) {
            int first = random.nextInt(nodes);
            String other = names.get((first + 1 + random.nextInt(nodes - 1)) % nodes);
            tests.add(condition(random, cypher, names.get(first), other, "r" + random.nextInt(edges.size())));
        }
        return cypher
                ? "MATCH (" + String.join("), (", names) + "), " + String.join(", ", edges) + " WHERE "
                        + String.join(" AND ", tests) + " RETURN n0"
                : "q(" + String.join(", ", names) + ") := " + String.join(" and ", edges) + " and "
                        + String.join(" and ", tests);
    }

    private static String edge(Random random, boolean cypher, String from, String to, String name) {
        List<String> shapes = cypher
                ? List.of(
                        "(%1$s)-[%3$s]-(%2$s)",
                        "(%1$s)-[%3$s:R]-(%2$s)",
                        "(%1$s)-[%3$s:R]->(%2$s)",
                        "(%1$s)<-[%3$s]-(%2$s)",
                        "(%1$s)-[%3$s:S]-(%2$s)")
                : List.of("edge(%1$s, %2$s)", "R(%1$s, %2$s)", "R(%2$s, %1$s)");
        return pick(random, shapes).formatted(from, to, name);
    }

    private static String condition(Random random, boolean cypher, String node, String other, String relationship) {
        List<String> shapes = new ArrayList<>(
                List.of("%1$s <> %2$s", "%1$s <> %2$s", "%1$s.p > 0", "%1$s.p <= %2$s.p", "%1$s.p = %2$s.p"));
        shapes.addAll(
                cypher
                        ? List.of(
                                "%1$s:A",
                                "%3$s.w > 0", "NOT (%1$s)-[:S]-(%2$s)", "COUNT { (%1$s)-[:R]-(x) WHERE x <> %2$s } > 3")
                        : List.of("A(%1$s)", "not S(%1$s, %2$s)", "(exists>=3 x: edge(%1$s, x) and x <> %2$s)"));
        return pick(random, shapes).formatted(node, other, relationship);
    }
}
