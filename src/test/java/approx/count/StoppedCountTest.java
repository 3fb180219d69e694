package approx.count;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.EntityKind;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.TimeLimitException;
import approx.sampling.Interval;
import approx.support.Calls;
import approx.support.PlantedStructure;
import approx.support.SkewedGraphs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.values.storable.Values;

/** A count that stops early has true bounds, although its draws have seen little or nothing. */
class StoppedCountTest {
    private static final int CASES = Integer.getInteger("approx.stoppedCounts", 120);

    /** Customers who visit three of 200 shops each.  */
    private static MemoryGraph shops(int customers) {
        MemoryGraph graph = new MemoryGraph();
        IntStream.range(0, 200).forEach(shop -> graph.addNode("Shop"));
        for (int customer = 0; customer < customers; customer++) {
            long id = graph.addNode("Customer");
            graph.setProperty(EntityKind.NODE, id, "cid", Values.longValue(customer));
            for (int shop : new int[] {customer % 200, customer / 100 % 200, (customer * 7 + customer / 200) % 200}) {
                graph.addRelationship(id, "VISITED", shop);
            }
        }
        return graph;
    }

    @Test
    void aSampleWithoutHitsBoundsWhatTheDegreesAllow() {
        MemoryGraph graph = shops(20_000);
        String query = "MATCH (c:Customer {cid: 7})-[:VISITED*4]-(x)";
        for (int seed = 0; seed < 3; seed++) {
            for (Map<String, Object> stop : List.<Map<String, Object>>of(
                    Map.of("lambda", 0.1, "randomSeed", seed), Map.of("maxProbes", 5000, "randomSeed", seed))) {
                Interval interval = Calls.count(graph, query, stop).interval();
                // Neo4j's count.
                assertThat(536_386.0).isBetween(interval.lower(), interval.upper());
            }
        }
    }

    private static String randomQuery(Random random) {
        StringBuilder query = new StringBuilder("MATCH (a)");
        int hops = 1 + random.nextInt(3);
        for (int hop = 0; hop < hops; hop++) {
            query.append(List.of("--", "--", "-->", "<--").get(random.nextInt(4)))
                    .append("(n")
                    .append(hop)
                    .append(")");
        }
        String keyed = random.nextBoolean() ? "a" : "n" + random.nextInt(hops);
        int modulus = List.of(3, 40, 1500, 9000).get(random.nextInt(4));
        return query + " WHERE id(" + keyed + ") % " + modulus + " = " + random.nextInt(3);
    }

    /** Fails like the clock, after so many checks. */
    private static Graph outOfTimeAfter(Graph graph, long checks) {
        Guard guard = new Guard() {
            private long left = checks;

            @Override
            public void check() {
                if (left-- <= 0) {
                    throw new TimeLimitException(1);
                }
            }

            @Override
            public void charge(long bytes) {}

            @Override
            public void release(long bytes) {}
        };
        return new ForwardingGraph(graph) {
            @Override
            public Guard guard() {
                return guard;
            }
        };
    }

    @Test
    @Tag("slow")
    void randomQueriesStoppedAtRandomPointsHaveTrueBounds() {
        List<Graph> graphs = List.of(
                shops(9000),
                SkewedGraphs.powerLaw(20_000).graph(),
                SkewedGraphs.hubRing(20_000).graph(),
                PlantedStructure.STAR_IN.plant(20_000, 300, true).graph());
        int missed = 0;
        int bounded = 0;
        for (int seed = 0; seed < CASES / 6; seed++) {
            Random random = new Random(seed);
            Graph graph = graphs.get(seed % graphs.size());
            String query = randomQuery(random);
            long truth = Calls.count(graph, query, Map.of("relativeError", 0))
                    .count()
                    .orElseThrow();
            for (int stop = 0; stop < 6; stop++) {
                long point = (long) Math.pow(10, 1 + 3 * random.nextDouble());
                Map<String, Object> config = new HashMap<>(Map.of("randomSeed", random.nextLong()));
                config.putAll(List.<Map<String, Object>>of(
                                Map.of("maxProbes", point),
                                Map.of("lambda", 10.0 / (double) point),
                                Map.of("timeLimitMs", 1_000_000))
                        .get(stop % 3));
                Interval interval = Calls.count(
                                stop % 3 == 2 ? outOfTimeAfter(graph, 2000 + 30 * point) : graph, query, config)
                        .interval();
                missed += interval.lower() <= truth && truth <= interval.upper() ? 0 : 1;
                bounded += Double.isFinite(interval.upper()) ? 1 : 0;
            }
        }
        // At 99% the misses have a mean of CASES / 100 and a deviation below its root; this allows three of those.
        assertThat((double) missed).isLessThanOrEqualTo(CASES / 100.0 + 3 * Math.sqrt(CASES / 100.0));
        assertThat(bounded).isGreaterThan(CASES / 2);
    }
}
