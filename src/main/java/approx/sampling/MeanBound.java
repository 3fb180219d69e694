package approx.sampling;

/**
 * A confidence interval for the mean of independent draws from [0, B] that holds whenever the caller stops drawing.
 *
 * <p>Symbols: s draws x with mean m; p is a guess of the mean made before a draw, here the mean of the earlier batches;
 * V is the sum of (x - p)^2; L = ln(2 / failure); psi(u) = -ln(1 - u) - u.
 */
public final class MeanBound {
    /*
     * For a fixed bet b in (0, 1 / B), exp(b * sum(mean - x) - V * psi(b B) / B^2) is a supermartingale (Fan, Grama and
     * Liu, 2015; as an empirical Bernstein sequence in Waudby-Smith and Ramdas, "Estimating means of bounded random
     * variables by betting", 2024). By Ville's inequality, at all times at once,
     *
     *     mean <= m + (L + V * psi(b B) / B^2) / (b s).
     *
     * The lower bound is the same with the largest p in place of B: a draw cannot fall further than p below p.
     *
     * That would be a theorem for a bet fixed in advance and a known B. This bound takes the best bet, and B from the
     * draws, so it is empirical; a strict one is a BettingBound. At the best bet its half-width
     * tends to sqrt(2 L) standard errors, 3.26 at 99% where the normal law has 2.58, and the term L B / s keeps it wide
     * for as long as a single draw weighs much.
     */

    /** The bets are 0.9 / B, divided by powers of the fourth root of 2. */
    private static final int BETS = 128;

    private final double failure;
    private final boolean strict;
    private long draws;
    private long hits;
    private double sum;
    private double squares;
    private double squaredErrors;
    private double largest;
    private double largestGuess;

    public MeanBound(double failure, boolean strict) {
        this.strict = strict;
        this.failure = failure;
    }

    /** Sums over some draws. */
    public static final class Batch {
        private long draws;
        private long hits;
        private double sum;
        private double squares;
        private double largest;

        public void add(double draw) {
            draws++;
            hits += draw > 0 ? 1 : 0;
            sum += draw;
            squares += draw * draw;
            largest = Math.max(largest, draw);
        }
    }

    public void add(Batch batch) {
        double guess = draws > 0 ? mean() : batch.sum / Math.max(batch.draws, 1);
        squaredErrors += Math.max(0, batch.squares - 2 * guess * batch.sum + batch.draws * guess * guess);
        largestGuess = Math.max(largestGuess, guess);
        draws += batch.draws;
        hits += batch.hits;
        sum += batch.sum;
        squares += batch.squares;
        largest = Math.max(largest, batch.largest);
    }

    public long draws() {
        return draws;
    }

    /** The number of draws above 0. */
    public long hits() {
        return hits;
    }

    public double largest() {
        return largest;
    }

    private double mean() {
        return draws == 0 ? 0 : sum / draws;
    }

    /** @param range B, the most that a draw can be; above 0 */
    public Interval interval(double range) {
        if (draws == 0) {
            return Interval.UNKNOWN;
        }
        double mean = mean();
        double below = strict ? betting(1).below() : radius(Math.max(largestGuess, mean), 1);
        return new Interval(mean > 0 ? Math.max(0, mean - below) : 0, mean, mean + above(range, 1));
    }

    /** About how many draws it takes in all to reach a half-width, if the later ones are like those so far. */
    public double drawsFor(double halfWidth, double range) {
        double factor = 1;
        while (Math.max(above(range, factor), strict ? betting(factor).below() : 0) > halfWidth && factor < 1e18) {
            factor *= factor < 16 ? 1.1 : 2;
        }
        return factor * draws;
    }

    private BettingBound betting(double growth) {
        // The subtraction can lose the last digits, and must not come out too small.
        double spread = Math.max(0, squares * (1 + 1e-9) - sum * mean());
        return new BettingBound(growth * (double) draws, mean(), growth * spread, largest, failure);
    }

    private double above(double range, double growth) {
        return strict ? betting(growth).above(range) : radius(range, growth);
    }

    private double radius(double range, double growth) {
        double logFailure = Math.log(2 / failure);
        double ratio = Math.pow(2, 0.25);
        double best = Double.POSITIVE_INFINITY;
        double stake = 0.9;
        for (int bet = 0; bet < BETS; bet++, stake /= ratio) {
            double psi = stake * stake * BettingBound.curvature(stake);
            double radius = (logFailure * range + growth * squaredErrors * psi / range) / (stake * draws * growth);
            if (radius > best) {
                break;
            }
            best = radius;
        }
        return best;
    }
}
