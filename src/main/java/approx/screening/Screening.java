package approx.screening;

/**
 * What one search found among the relationships of some types. It depends on the store and the depth alone.
 *
 *
 * @param largestDegree the largest that it met, which after a pass is the graph's
 * @param drawnShare the ids drawn over all ids; infinite for a pass
 * @param byNodes nodes were drawn, as relationship ids could not be
 * @param createdSince at most so many relationships are newer than the search
 */
public record Screening(
        ScreeningDepth depth,
        DegreeProfile profile,
        HeavyNodes heavy,
        long largestDegree,
        double drawnShare,
        boolean byNodes,
        long createdSince) {
    /** The number of relationships from which a structure is met, but for a chance of failure. */
    public double unseenSize(double failure) {
        return unseenSize(drawnShare, byNodes, failure) + (double) createdSince;
    }

    /** The draws miss a set of s ids with chance exp(-s * drawnShare), and k relationships need only sqrt(k) nodes. */
    static double unseenSize(double drawnShare, boolean byNodes, double failure) {
        double ids = -Math.log(failure) / drawnShare;
        return byNodes ? ids * ids : ids;
    }

    Screening aged(long created) {
        return new Screening(depth, profile, heavy, largestDegree, drawnShare, byNodes, created);
    }
}
