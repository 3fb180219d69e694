package approx.screening;

import approx.oracle.Graph;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;

/**
 * What is ordinary in a graph, from the ends of some random relationships.
 *
 * @param ordinary no more than one in 1,000 of the nodes with such relationships has more of them
 * @param typical the mean degree at the end of a relationship, with each hub counted as the least of hubs
 * @param hubsAreCommon even this small sample met a hub
 */
public record DegreeProfile(long ordinary, double typical, boolean hubsAreCommon) {
    /** A lower share would pass small cliques as ordinary; a higher one would spend draws on harmless nodes. */
    private static final double UNUSUAL_SHARE = 0.001;

    /**
     * @param degrees those of the sample, with repeats
     * @param sizeBiased each node was met in proportion to its degree
     */
    static DegreeProfile of(LongArrayList degrees, boolean sizeBiased, long largest) {
        long[] sorted = degrees.toSortedArray();
        double nodes = 0;
        double ends = 0;
        double endDegrees = 0;
        for (long degree : sorted) {
            double weight = sizeBiased ? 1.0 / (double) degree : 1;
            nodes += weight;
            ends += weight * (double) degree;
            endDegrees += weight * (double) degree * (double) Math.min(degree, Graph.DENSE_DEGREE);
        }
        long ordinary = 0;
        double above = 0;
        for (int index = sorted.length - 1; index >= 0 && above <= UNUSUAL_SHARE * nodes; index--) {
            ordinary = sorted[index];
            above += sizeBiased ? 1.0 / (double) ordinary : 1;
        }
        return new DegreeProfile(ordinary, ends == 0 ? 1 : endDegrees / ends, largest >= Graph.DENSE_DEGREE);
    }
}
