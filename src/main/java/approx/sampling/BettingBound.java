package approx.sampling;

/**
 * A confidence interval for the mean of independent draws from [0, B] that is a theorem at every stopping time.
 *
 * <p>If the mean is m, the product of 1 + b (m - x) over the draws x is a martingale for any bet b below 1 / B, and so
 * is that of 1 + u (x / m - 1) for any stake u below 1. By Ville's inequality neither ever passes 1 / failure, which
 * rules out an m too far above or below the draws (Waudby-Smith and Ramdas, "Estimating means of bounded random variables
 * by betting", 2024). The products follow from the sums, as ln(1 - y) &ge; -y - y^2 psi(z) / z^2 for all y up to z, with
 * psi(z) = -ln(1 - z) - z. Here z may be the largest y that occurred, so a B far above the draws is paid for only once.
 *
 * @param squares the sum of the squared distances from the draws' mean
 */
record BettingBound(double draws, double mean, double squares, double largest, double failure) {
    /** The stakes halve from this. Each has an equal part of the chance of failure. */
    private static final double HIGHEST_STAKE = 0.99;

    private static final int STAKES = 24;

    /** How far the mean can be above the draws'. The highest stake gets half the chance, as a loose B always needs it. */
    double above(double range) {
        double best = Math.max(0, range - mean);
        for (int index = 0; index < STAKES && Double.isFinite(range); index++) {
            double bet = Math.scalb(HIGHEST_STAKE, -index) / range;
            double curvature = curvature(bet * Math.max(0, largest - mean)) * bet * bet;
            double needed = Math.log(2 / failure * (index == 0 ? 2 : 2 * STAKES));
            best = Math.min(best, root(curvature * draws, bet * draws, needed + curvature * squares));
        }
        return best;
    }

    double below() {
        double ratio = Double.POSITIVE_INFINITY;
        for (int index = 0; index < STAKES && mean > 0; index++) {
            double stake = Math.scalb(HIGHEST_STAKE, -index);
            double psi = curvature(stake) * stake * stake;
            double spread = psi * squares / (mean * mean);
            double needed = Math.log(2 / failure * STAKES);
            ratio = Math.min(ratio, root(spread + psi * draws, stake * draws - 2 * spread, needed + spread));
        }
        return mean - mean / (1 + ratio);
    }

    /** psi(z) / z^2, or a little more. */
    static double curvature(double z) {
        return z < 1e-4 ? 0.5 + z : (-Math.log1p(-z) - z) / (z * z);
    }

    /** The least t with linear * t - quadratic * t^2 = constant, or infinity. */
    private static double root(double quadratic, double linear, double constant) {
        double discriminant = linear * linear - 4 * quadratic * constant;
        return linear > 0 && discriminant >= 0
                ? 2 * constant / (linear + Math.sqrt(discriminant))
                : Double.POSITIVE_INFINITY;
    }
}
