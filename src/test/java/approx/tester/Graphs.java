package approx.tester;

import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.neo4j.values.storable.Values;

/** The graphs of the tester's tests. */
final class Graphs {
    static final View UNDIRECTED = new View(null, List.of(), false);
    static final String RUNNING_EXAMPLE =
            "q(x, y) := sph($t1, x, y) or (sph($t2, x, y) and not exists z, w: sph($t1, z, w))";

    private static final List<String> LABELS = List.of("A", "B", "C");
    private static final int[] PARENT_IN_N1 = {-1, 0, 0, 0, 2, 2, 3, 3};

    private Graphs() {}

    static MemoryGraph blank(int nodes) {
        MemoryGraph graph = new MemoryGraph();
        for (int i = 0; i < nodes; i++) {
            graph.addNode();
        }
        return graph;
    }

    static void removeRelationships(MemoryGraph graph, long node, int most) {
        NodeCursor cursor = graph.nodeCursor();
        ExpandCursor expand = graph.expandCursor();
        cursor.seek(node);
        for (int removed = 0; removed < most; removed++) {
            expand.start(cursor, Selection.ALL);
            if (expand.next()) {
                graph.removeRelationship(expand.relationship());
            }
        }
    }

    static void set(MemoryGraph graph, long node, String key, Object value) {
        graph.setProperty(EntityKind.NODE, node, key, Values.of(value));
    }

    /**
     * Each node points with R to its parent, if that is not negative. A root has the labels Root and A; below it the
     * levels are B, C, A and so on, and p is 0, 1 or 2 to match.
     */
    static MemoryGraph layered(int nodes, IntUnaryOperator parentOf) {
        MemoryGraph graph = new MemoryGraph();
        byte[] level = new byte[nodes];
        for (int node = 0; node < nodes; node++) {
            int parent = parentOf.applyAsInt(node);
            level[node] = (byte) (parent < 0 ? 0 : (level[parent] + 1) % 3);
            graph.addNode(LABELS.get(level[node]));
            set(graph, node, "p", (long) level[node]);
            if (parent < 0) {
                graph.setLabel(node, "Root", true);
            } else {
                graph.addRelationship(node, "R", parent);
            }
        }
        return graph;
    }

    static MemoryGraph path(int nodes) {
        return layered(nodes, node -> node - 1);
    }

    static MemoryGraph chains(int nodes, int length) {
        return layered(nodes, node -> node % length == 0 ? -1 : node - 1);
    }

    /** Random trees of one size, in which a node has at most two children. */
    static MemoryGraph forest(int nodes, int treeSize, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] children = new byte[nodes];
        return layered(nodes, node -> {
            int place = node % treeSize;
            while (place > 0) {
                int parent = node - 1 - random.nextInt(place);
                if (children[parent] < 2) {
                    children[parent]++;
                    return parent;
                }
            }
            return -1;
        });
    }

    /** Adds the paper's N1, N2 or N3, and returns its first centre. The second centre is the next id. */
    static long addCopy(MemoryGraph graph, int which) {
        long first = graph.nodeIdBound();
        for (int parent : PARENT_IN_N1) {
            long node = graph.addNode();
            if (parent >= 0) {
                graph.addRelationship(first + parent, "E", node);
            }
        }
        for (int closed = 1; closed < which; closed++) {
            graph.addRelationship(first + 2 + 2 * closed, "E", first + 3 + 2 * closed);
        }
        return first;
    }

    static MemoryGraph copies(int n1, int n2, int n3) {
        MemoryGraph graph = new MemoryGraph();
        for (int copy = 0; copy < n1 + n2 + n3; copy++) {
            addCopy(graph, copy < n1 ? 1 : copy < n1 + n2 ? 2 : 3);
        }
        return graph;
    }

    /** Copies of N2, joined leaf to leaf into one ring of degree 3 with the centres' types left as they are. */
    static MemoryGraph ringOfN2(int copies) {
        MemoryGraph graph = copies(0, copies, 0);
        for (long copy = 0; copy < copies; copy++) {
            graph.addRelationship(8 * copy + 7, "E", 8 * ((copy + 1) % copies) + 6);
        }
        return graph;
    }

    static Map<String, Object> exampleTypes() {
        MemoryGraph graph = copies(1, 1, 0);
        return Map.of("t1", typeOf(graph, 2, 0, 1), "t2", typeOf(graph, 2, 8, 9));
    }

    static String typeOf(MemoryGraph graph, int radius, long... centres) {
        return NeighbourhoodType.of(graph, centres, radius, UNDIRECTED).toString();
    }
}
