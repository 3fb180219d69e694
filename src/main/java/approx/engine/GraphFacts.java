package approx.engine;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import approx.sampling.Permutation;
import java.util.OptionalLong;

/** Facts about a whole graph from a bounded number of reads. */
final class GraphFacts {
    /** This many hits put an estimate of n within a tenth, at three standard errors. */
    private static final int NODE_HITS = 1000;

    /** Without relationship ids, a few relationships of a random node stand in for a random relationship. */
    private static final int NEIGHBOURS_PER_NODE = 4;

    private GraphFacts() {}

    /** The paper's n. Where the count store knows more than the user may, it is estimated from what the user sees. */
    static long nodes(Graph graph) {
        if (graph.countsAreExact()) {
            return graph.nodeCount(Graph.ANY);
        }
        long bound = graph.nodeIdBound();
        Permutation ids = new Permutation(bound, 0);
        long tried = 0;
        long hits = 0;
        try (NodeCursor node = graph.nodeCursor()) {
            while (tried < bound && hits < NODE_HITS) {
                hits += node.seek(ids.at(tried++)) ? 1 : 0;
            }
        }
        return tried == 0 ? 0 : Math.round((double) hits / (double) tried * (double) bound);
    }

    /** An n that is not too large, for thresholds that must not be. */
    static double nodesAtLeast(Graph graph) {
        return (double) nodes(graph) * (graph.countsAreExact() ? 1 : 0.9);
    }

    /**
     * The largest degree at the ends of some random relationships. A sample of nodes misses a few hubs, but a node with
     * a share p of all ends is missed here with chance (1 - p)^draws.
     *
     * @param denseOnly looks at dense nodes alone, which costs two reads a draw, and returns at the first hub
     */
    static long largestDegree(Graph graph, Selection selection, long draws, boolean denseOnly, long seed) {
        OptionalLong bound = graph.relationshipIdBound();
        long ids = bound.orElse(graph.nodeIdBound());
        boolean all = bound.isPresent() && 2 * ids <= draws;
        long largest = 0;
        try (NodeCursor node = graph.nodeCursor();
                RelationshipCursor relationship = graph.relationshipCursor();
                ExpandCursor relationships = graph.expandCursor()) {
            for (long draw = 0; ids > 0 && draw < (all ? 2 * ids : draws); draw++) {
                long bits = Mix.of(seed, draw);
                long end = -1;
                if (bound.isEmpty()) {
                    end = neighbour(node, relationships, selection, Mix.below(bits, ids), bits);
                } else if (relationship.seek(all ? draw / 2 : Mix.below(bits, ids))
                        && selection.hasType(relationship.type())) {
                    end = ((all ? draw : bits) & 1) == 0 ? relationship.source() : relationship.target();
                }
                if (end >= 0 && node.seek(end) && (!denseOnly || node.isDense())) {
                    largest = Math.max(largest, node.degree(selection));
                    if (denseOnly && largest >= Graph.DENSE_DEGREE) {
                        break;
                    }
                }
            }
        }
        return largest;
    }

    private static long neighbour(
            NodeCursor node, ExpandCursor relationships, Selection selection, long id, long bits) {
        long found = -1;
        if (node.seek(id)) {
            relationships.start(node, selection);
            for (long left = Mix.below(Mix.of(bits, 0), NEIGHBOURS_PER_NODE);
                    left >= 0 && relationships.next();
                    left--) {
                found = relationships.other();
            }
        }
        return found;
    }
}
