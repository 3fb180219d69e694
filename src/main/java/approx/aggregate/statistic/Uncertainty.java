package approx.aggregate.statistic;

/**
 * What turns sums over draws into intervals.
 *
 * @param draws those of each source, blank ones included
 * @param sources the sets of candidates that were drawn from apart, and whose rows add up
 * @param largestDraw the most weight that one draw can have
 * @param unseenRows the most rows of a structure that the screening may have missed
 * @param logFailure L below: minus the logarithm of the chance with which one end of an interval may fail
 * @param strict {@code largestDraw} is certain, and the intervals are to be theorems
 */
public record Uncertainty(
        long draws, int sources, double largestDraw, double unseenRows, double logFailure, boolean strict) {
    /*
     * The bound is that of MeanBound in closed form, which signed draws and ratios need. With psi(u) <= u^2 / (2 (1 - u))
     * and the odds t = u / (1 - u) of the bet, a sum of draws within B of a guess, with squared errors V, strays from
     * its mean by at most L B + L B / t + V t / (2 B) at all times at once. The best t gives L B + sqrt(2 V L).
     *
     * A strict bound guesses 0, and takes the best of 64 odds that are powers of 2: that adds ln 64 to L, and at most
     * 7% to the radius. The empirical one guesses the mean, and takes the best t and B from the draws; it is no theorem.
     *
     * A structure with a share x of the unseen rows U is missed with chance exp(-x L), and the draws then have to err
     * by the rest of the radius R. For R = hypot(r, U) the two together never have a chance above exp(-L).
     */

    private static final double LOG_BETS = Math.log(64);
    private static final double GRID_LOSS = 1.07;

    /** The same for an aggregate whose values have no declared bound. */
    Uncertainty empirical() {
        return new Uncertainty(draws, sources, largestDraw, unseenRows, logFailure, false);
    }

    /** The same with a share of the chance of failure. */
    public Uncertainty withShare(double share) {
        return new Uncertainty(draws, sources, largestDraw, unseenRows, logFailure - Math.log(share), strict);
    }

    /** What a sum over the draws says of the sum over all rows. */
    double total(double sum) {
        return sum / (double) draws;
    }

    /** V, from the sum of the draws and that of their squares. */
    double squaredErrors(double sum, double squares) {
        return strict ? squares : Math.max(0, squares - sum * sum / ((double) draws * sources));
    }

    /**
     * How far a total may be off in one direction.
     *
     * @param range B, the furthest that a draw can lie in that direction
     * @param perRow what an unseen row adds in that direction
     */
    double radius(double squaredErrors, double range, double perRow) {
        double log = logFailure + (strict ? LOG_BETS : 0);
        double sampling = (strict ? GRID_LOSS : 1) * total(Math.sqrt(2 * squaredErrors * log) + log * range);
        double unseen = unseenRows == 0 || perRow == 0 ? 0 : unseenRows * perRow;
        // No number comes from an infinite bound times 0.
        return Double.isNaN(sampling) ? Double.POSITIVE_INFINITY : Math.sqrt(sampling * sampling + unseen * unseen);
    }

    /**
     * How far the ratio of two totals may be off (after Fieller, 1954). At the true ratio m, the draws y - m w have the
     * mean 0, and the root of their squares exceeds that at the estimate by at most the error times the root of w's.
     *
     * @param residuals the squares of y - m w at the estimate
     * @param weight the sum of w, and then that of its squares
     */
    double radiusOfRatio(double residuals, double range, double perRow, double weight, double weightSquares) {
        double left = total(weight) - radius(weightSquares, 0, 0);
        return left > 0 ? radius(Math.max(0, residuals), range, perRow) / left : Double.POSITIVE_INFINITY;
    }
}
