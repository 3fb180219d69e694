package approx.intersect;

import static org.assertj.core.api.Assertions.assertThat;

import approx.call.Branches;
import approx.call.Operation;
import approx.candidate.Leader;
import approx.candidate.Part;
import approx.candidate.Partition;
import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.CandidateSweep;
import approx.estimate.ProbePlan;
import approx.estimate.Prober;
import approx.estimate.distribution.LeaderIds;
import approx.oracle.EntityKind;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.Selection;
import approx.sampling.Interval;
import approx.support.ArrayGraph;
import approx.support.Calls;
import approx.support.CountingGraph;
import approx.support.DirectedPattern;
import approx.support.SparseIdGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

/** Both plans against the walking matcher, which Neo4j and brute force vouch for, on multigraphs with loops. */
@Tag("slow")
class IntersectionTest {
    private static final int CASES = Integer.getInteger("approx.intersections", 90);
    private static final int DRAWS = 1500;

    private static MemoryGraph multigraph(Random random) {
        MemoryGraph graph = new MemoryGraph();
        int nodes = 4 + random.nextInt(12);
        for (int node = 0; node < nodes; node++) {
            graph.addNode(random.nextBoolean() ? "A" : "B");
            graph.setProperty(EntityKind.NODE, node, "n", Values.longValue(random.nextInt(5)));
        }
        for (int left = 3 * nodes + random.nextInt(40); left > 0; left--) {
            graph.addRelationship(
                    random.nextInt(1 + random.nextInt(nodes)),
                    random.nextInt(3) == 0 ? "S" : "R",
                    random.nextInt(nodes));
        }
        graph.removeNode(nodes - 1);
        return graph;
    }

    private static String pattern(Random random) {
        int nodes = 2 + random.nextInt(3);
        StringBuilder query = new StringBuilder("MATCH (n0").append(random.nextInt(3) == 0 ? ":A)" : ")");
        for (int link = 1; link < nodes + 1 + random.nextInt(2); link++) {
            int from = link < nodes ? link : random.nextInt(nodes);
            int to = link < nodes ? random.nextInt(link) : (from + 1 + random.nextInt(nodes - 1)) % nodes;
            String type = List.of("", ":R", ":R", ":S", ":R|S").get(random.nextInt(5));
            query.append(random.nextInt(5) == 0 ? " MATCH " : ", ")
                    .append("(n" + from + ")-[" + type + (random.nextBoolean() ? "]-" : "]->") + "(n" + to + ")");
        }
        return query
                + List.of("", "", " WHERE n0 <> n1", " WHERE n1.n > 0", " WHERE n0.n <= n1.n")
                        .get(random.nextInt(5)) + " RETURN n0";
    }

    @Test
    void countsAreThoseOfWalksAndEstimatesAreUnbiased() {
        int compared = 0;
        int sharp = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Random random = new Random(seed);
            MemoryGraph graph = multigraph(random);
            String query = pattern(random);
            long truth = Calls.enumerate(graph, query, 0, 0, Map.of("order", "store"))
                    .size();
            Part part = new Branches(Calls.call(graph, Operation.COUNT, query, Map.of()), false, null)
                    .pieces()
                    .get(0)
                    .part();
            PlainPattern pattern = PlainPattern.of(graph, part).orElseThrow();
            Graph read = seed % 2 == 0 ? graph : new SparseIdGraph(graph);
            List<ProbePlan> plans = new ArrayList<>(
                    List.of(new LoadedPatternPlan(graph, pattern, new LoadedNeighbours(read, Selection.ALL))));
            Leader all = new Leader(pattern.nodes().get(0), graph.nodeIdBound(), null, 1);
            LightestNodePlan.of(pattern, new LeaderIds(all, Partition.WHOLE)).ifPresent(plans::add);
            for (ProbePlan plan : plans) {
                try (Prober prober = plan.open(graph)) {
                    CandidateBatch every = CandidateSweep.batch(plan, plan.order(), 0, (long) plan.size());
                    assertThat(prober.count(every)).as(query).isEqualTo(truth);
                }
                compared += truth > 0 ? 1 : 0;
                sharp += plan.size() > 0 && seed % 3 == 0 && checkMean(graph, plan, truth, query) < truth / 3.0 ? 1 : 0;
            }
        }
        assertThat(compared).isGreaterThan(CASES);
        assertThat(sharp).as("checks that would notice an error of a third").isGreaterThan(CASES / 6);
    }

    /** The empirical Bernstein bound of Maurer and Pontil, which fails once in 40,000 checks. Returns the tolerance. */
    private static double checkMean(Graph graph, ProbePlan plan, long truth, String query) {
        try (Prober prober = plan.open(graph);
                CandidateDrawer drawer = new CandidateDrawer(graph, List.of(plan.distribution(graph, 0)))) {
            CandidateBatch batch = drawer.draw(truth, 0, DRAWS);
            prober.estimate(batch, false);
            double[] draws = IntStream.range(0, batch.size())
                    .mapToDouble(batch::scaledRows)
                    .toArray();
            double mean = Arrays.stream(draws).sum() / DRAWS;
            double variance = Arrays.stream(draws)
                            .map(draw -> (draw - mean) * (draw - mean))
                            .sum()
                    / (DRAWS - 1);
            double largest = Arrays.stream(draws).reduce(plan.size(), Math::max);
            double tolerance = Math.sqrt(2 * variance * 12 / DRAWS) + 7 * largest * 12 / (3 * (DRAWS - 1));
            assertThat(mean).as(query).isCloseTo(truth, Offset.offset(tolerance));
            return tolerance;
        }
    }

    /** Two thousand nodes with about 40 neighbours each, the lowest ids with many hundreds. */
    private static ArrayGraph hubsBesideHubs() {
        SplittableRandom random = new SplittableRandom(1);
        int[] sources = random.doubles(40_000)
                .mapToInt(unit -> (int) (2000 * unit * unit))
                .toArray();
        int[] targets = Arrays.stream(sources)
                .map(source -> (source + 1 + (int) (1998 * Math.pow(random.nextDouble(), 3))) % 2000)
                .toArray();
        return new ArrayGraph(2000, sources, targets);
    }

    @Test
    void aSmallGraphWithHubsIsReadOnce() {
        ArrayGraph graph = hubsBesideHubs();
        DirectedPattern pattern = DirectedPattern.TRIANGLE;
        long truth = pattern.count(graph);
        CountingGraph counted = new CountingGraph(graph);
        assertThat(Calls.count(counted, pattern.query(), Map.of("relativeError", 0))
                        .count())
                .hasValue(truth);
        // The attempt at a quick sweep, the look for hubs and the pass.
        assertThat(counted.reads()).isLessThan(8 * 40_000);
        CountingGraph sampled = new CountingGraph(graph);
        Interval interval =
                Calls.count(sampled, pattern.query(), Map.of("randomSeed", 1)).interval();
        assertThat((double) truth).isBetween(interval.lower(), interval.upper());
        // Its screening draws some relationships, but takes degrees and neighbours from that pass.
        assertThat(sampled.reads()).isLessThan(counted.reads() + 40_000 / 4);
    }

    @Test
    void withoutRoomForTheListsTheStoreIsRead() {
        ArrayGraph graph = hubsBesideHubs();

        Graph tight = new ForwardingGraph(graph) {
            @Override
            public Guard guard() {
                return new Guard() {
                    @Override
                    public void check() {}

                    @Override
                    public void charge(long bytes) {}

                    @Override
                    public boolean tryCharge(long bytes) {
                        return false;
                    }

                    @Override
                    public void release(long bytes) {}
                };
            }
        };
        assertThat(Calls.count(tight, DirectedPattern.TRIANGLE.query(), Map.of("relativeError", 0))
                        .count())
                .hasValue(DirectedPattern.TRIANGLE.count(graph));
    }
}
