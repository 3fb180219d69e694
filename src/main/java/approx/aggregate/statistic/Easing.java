package approx.aggregate.statistic;

/**
 * How much less precision a small group needs.
 *
 * @param share the most that the group has of all rows
 */
public record Easing(double minShare, double share) {
    public static final Easing NONE = new Easing(0, 1);

    /** The least size to which the error of a count or sum is relative, given that of all groups together. */
    double leastScale(double total) {
        return share < minShare ? minShare * total : 0;
    }

    /** Eases the error of a mean, deviation or percentile. Of a group that is small enough, nothing is asked. */
    Estimate of(Estimate estimate) {
        return share < minShare
                ? new Estimate(
                        estimate.value(),
                        estimate.lower(),
                        estimate.upper(),
                        Math.min(1, estimate.error()) * share / minShare,
                        estimate.error() >= 1 ? Double.POSITIVE_INFINITY : estimate.rowsPerError() * minShare / share)
                : estimate;
    }
}
