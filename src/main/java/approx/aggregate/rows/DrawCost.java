package approx.aggregate.rows;

/**
 * What some draws took, in counted work that is the same on every thread and in every run.
 *
 * @param wholeWork the sum of the draws' estimates of what Neo4j would take for all rows
 * @param largestDegree the largest that they walked
 */
record DrawCost(double work, double wholeWork, long largestDegree) {
    static final DrawCost NONE = new DrawCost(0, 0, 1);

    DrawCost plus(DrawCost more) {
        return new DrawCost(work + more.work, wholeWork + more.wholeWork, Math.max(largestDegree, more.largestDegree));
    }
}
