package approx.estimate;

import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import approx.sampling.Permutation;
import approx.screening.RandomRelationships;

/** Facts about a whole graph from a bounded number of reads. */
public final class GraphFacts {
    /** This many hits put an estimate of n within a tenth, at three standard errors. */
    private static final int NODE_HITS = 1000;

    private GraphFacts() {}

    /** The paper's n. Where the count store knows more than the user may, it is estimated from what the user sees. */
    public static long nodes(Graph graph) {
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
    public static double nodesAtLeast(Graph graph) {
        return (double) nodes(graph) * (graph.countsAreExact() ? 1 : 0.9);
    }

    /**
     * The largest degree at the ends of some random relationships. A sample of nodes misses a few hubs, but a node with
     * a share p of all ends is missed here with chance (1 - p)^draws.
     */
    public static long largestDegree(Graph graph, long draws, long seed) {
        long ids = RandomRelationships.idBound(graph);
        long largest = 0;
        try (RandomRelationships ends = new RandomRelationships(graph, Selection.ALL)) {
            for (long draw = 0; draw < Math.min(ids, (draws + 1) / 2); draw++) {
                long bits = Mix.of(seed, draw);
                if (ends.moveTo(2 * ids <= draws ? draw : Mix.below(bits, ids), bits)) {
                    largest = Math.max(largest, Math.max(ends.degree(ends.first()), ends.degree(ends.second())));
                }
            }
        }
        return largest;
    }
}
