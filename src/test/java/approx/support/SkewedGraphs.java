package approx.support;

import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongBinaryOperator;
import org.neo4j.values.storable.Values;

/** Graphs that mislead a sample of nodes, each with queries whose true counts come from plain arithmetic. */
public final class SkewedGraphs {
    public static final String WEDGES = "MATCH (a)-[:R]-(b)-[:R]-(c) RETURN a, b, c";
    public static final String THREE_PATHS = "MATCH (a)-[:R]-(b)-[:R]-(c)-[:R]-(d) RETURN a, b, c, d";
    public static final String FORMULA_WEDGES = "q(a, b, c) := edge(a, b) and edge(b, c) and a <> c";

    /** On the ring, each hub's relationship is a match, and so is every fifth of the ring's. */
    public static final String HALF_AT_HUBS = "MATCH (a)-[:R]->(b) WHERE a.marked RETURN a, b";

    public static final int HUBS = 5;

    private SkewedGraphs() {}

    /** @param sweepable whether an exact count ends in seconds */
    public record Case(String name, String query, long truth, boolean sweepable) {}

    public record Skewed(String name, MemoryGraph graph, long largestDegree, List<Case> cases) {}

    /** A ring of {@code size} nodes, and five hubs with the highest ids that point to a fifth of them in all. */
    public static Skewed hubRing(int size) {
        MemoryGraph graph = ring(size);
        for (int node = 0; node < size; node += 5) {
            graph.setProperty(EntityKind.NODE, node, "marked", Values.TRUE);
        }
        for (int hub = 0; hub < HUBS; hub++) {
            long id = graph.addNode();
            graph.setProperty(EntityKind.NODE, id, "marked", Values.TRUE);
            for (int node = 5 * hub + 1; node < size; node += 5 * HUBS) {
                graph.addRelationship(id, "R", node);
            }
        }
        return skewed(
                "hub ring",
                graph,
                new Case("paths through the hubs", WEDGES, wedges(graph), true),
                new Case("half at the hubs", HALF_AT_HUBS, 2L * size / 5, true));
    }

    public static MemoryGraph ring(int size) {
        MemoryGraph graph = new MemoryGraph();
        for (int node = 0; node < size; node++) {
            graph.addNode();
        }
        for (int node = 0; node < size; node++) {
            graph.addRelationship(node, "R", (node + 1) % size);
        }
        return graph;
    }

    /** Each node points to two older ones, chosen by degree (Barabási and Albert), so degrees have a tail of d^-3. */
    public static Skewed powerLaw(int size) {
        MemoryGraph graph = ring(3);
        SplittableRandom random = new SplittableRandom(size);
        int[] ends = new int[4 * size];
        int filled = 0;
        for (; filled < 6; filled++) {
            ends[filled] = filled / 2;
        }
        for (int node = 3; node < size; node++) {
            graph.addNode();
            int first = ends[random.nextInt(filled)];
            int second = first;
            while (second == first) {
                second = ends[random.nextInt(filled)];
            }
            for (int target : new int[] {first, second}) {
                graph.addRelationship(node, "R", target);
                ends[filled++] = node;
                ends[filled++] = target;
            }
        }
        return skewed(
                "power law",
                graph,
                new Case("wedges", WEDGES, wedges(graph), true),
                new Case("paths of three", THREE_PATHS, threePaths(graph), false));
    }

    /** Each node points to the next three; then nine nodes in ten are deleted at random. */
    public static Skewed mostlyDeleted(int size) {
        MemoryGraph graph = ring(size);
        for (int node = 0; node < size; node++) {
            graph.addRelationship(node, "R", (node + 2) % size);
            graph.addRelationship(node, "R", (node + 3) % size);
        }
        SplittableRandom random = new SplittableRandom(size);
        for (int node = 0; node < size; node++) {
            if (random.nextInt(10) != 0) {
                graph.removeNode(node);
            }
        }
        long ends = overNodes(graph, (sum, degree) -> sum + degree);
        return skewed(
                "90% deleted",
                graph,
                new Case("relationships, both ways", "MATCH (a)-[:R]-(b) RETURN a, b", ends, true),
                new Case("wedges", WEDGES, wedges(graph), true));
    }

    /** A ring with a label on one node in 10,000. */
    public static Skewed rareLabel(int size) {
        MemoryGraph graph = ring(size);
        for (int node = 0; node < size; node += 10_000) {
            graph.setLabel(node, "Rare", true);
        }
        String query = "MATCH (a:Rare)-[:R]-(b)-[:R]-(c) RETURN a, b, c";
        return skewed("label on 0.01%", graph, new Case("paths from it", query, 2L * ((size + 9_999) / 10_000), true));
    }

    private static Skewed skewed(String name, MemoryGraph graph, Case... cases) {
        return new Skewed(name, graph, overNodes(graph, Math::max), List.of(cases));
    }

    /** For a graph without loops. */
    public static long wedges(MemoryGraph graph) {
        return overNodes(graph, (sum, degree) -> sum + degree * (degree - 1));
    }

    /** For a graph without loops and parallel relationships: a middle relationship, and another at each end. */
    public static long threePaths(MemoryGraph graph) {
        NodeCursor node = graph.nodeCursor();
        NodeCursor other = graph.nodeCursor();
        ExpandCursor relationships = graph.expandCursor();
        long paths = 0;
        for (long id = 0; id < graph.nodeIdBound(); id++) {
            if (node.seek(id)) {
                for (relationships.start(node, Selection.ALL); relationships.next(); ) {
                    other.seek(relationships.other());
                    paths += (node.degree(Selection.ALL) - 1) * (other.degree(Selection.ALL) - 1);
                }
            }
        }
        return paths;
    }

    private static long overNodes(MemoryGraph graph, LongBinaryOperator addDegree) {
        NodeCursor node = graph.nodeCursor();
        long result = 0;
        for (long id = 0; id < graph.nodeIdBound(); id++) {
            if (node.seek(id)) {
                result = addDegree.applyAsLong(result, node.degree(Selection.ALL));
            }
        }
        return result;
    }
}
