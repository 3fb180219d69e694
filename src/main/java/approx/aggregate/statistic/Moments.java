package approx.aggregate.statistic;

/**
 * Sums over the draws of one group's values. Each draw is a vector of its weight w, its weighted values s and their
 * weighted squares q; with the products of these, any combination of them has a known variance. Values are taken
 * relative to the first, so that large ones with a small spread, such as times, keep their digits.
 */
final class Moments {
    static final int BYTES = 192 + 2 * Extremes.BYTES;

    private final Extremes high = new Extremes();
    private final Extremes lowNegated = new Extremes();
    private double origin;
    private boolean integers = true;

    private long hits;
    private long lastDraw;
    private double lastW;
    private double lastS;
    private double lastQ;

    private double w;
    private double s;
    private double q;
    private double ww;
    private double ws;
    private double wq;
    private double ss;
    private double sq;
    private double qq;

    private double largestW;
    private double largestS;
    private double largestQ;

    void add(long draw, double weight, double value, boolean integer) {
        if (hits == 0 || draw != lastDraw) {
            origin = hits++ == 0 ? value : origin;
            lastDraw = draw;
            lastW = 0;
            lastS = 0;
            lastQ = 0;
        }
        addProducts(-1);
        double shifted = weight * (value - origin);
        double square = shifted * (value - origin);
        lastW += weight;
        lastS += shifted;
        lastQ += square;
        w += weight;
        s += shifted;
        q += square;
        addProducts(1);
        largestW = Math.max(largestW, lastW);
        largestS = Math.max(largestS, Math.abs(lastS));
        largestQ = Math.max(largestQ, lastQ);
        high.add(value);
        lowNegated.add(-value);
        integers &= integer;
    }

    private void addProducts(double sign) {
        ww += sign * lastW * lastW;
        ws += sign * lastW * lastS;
        wq += sign * lastW * lastQ;
        ss += sign * lastS * lastS;
        sq += sign * lastS * lastQ;
        qq += sign * lastQ * lastQ;
    }

    /** The draws that had a value. */
    long hits() {
        return hits;
    }

    boolean areIntegers() {
        return integers;
    }

    double weight() {
        return w;
    }

    double weightSquares() {
        return ww;
    }

    double sum() {
        return s + origin * w;
    }

    double mean() {
        return hits == 0 ? 0 : origin + s / w;
    }

    double variance() {
        return hits == 0 ? 0 : Math.max(0, q / w - s / w * (s / w));
    }

    ValueRange range() {
        return new ValueRange(-lowNegated.max(), high.max());
    }

    /** Over the draws, the squares of their weighted sums of value - centre. */
    double squaresAround(double centre) {
        double shift = centre - origin;
        return Math.max(0, ss - 2 * shift * ws + shift * shift * ww);
    }

    /** At least the largest of those sums. */
    double largestAround(double centre) {
        return Math.min(largestS + Math.abs(centre - origin) * largestW, largestW * range().reachFrom(centre));
    }

    /** Over the draws, the squares of their weighted sums of (value - mean)^2 - variance. */
    double squaresOfVariance() {
        double ofS = -2 * s / w;
        double ofW = s / w * (s / w) - variance();
        return Math.max(0, qq + ofS * ofS * ss + ofW * ofW * ww + 2 * (ofS * sq + ofW * wq + ofS * ofW * ws));
    }

    /** At least the largest of those sums. */
    double largestOfVariance() {
        double reach = range().reachFrom(mean());
        return Math.min(2 * (largestQ + s / w * (s / w) * largestW), largestW * reach * reach);
    }

    /** See {@link Extremes#stretch}. Where all values have one sign, 0 is taken to bound them. */
    double stretch() {
        ValueRange range = range();
        double reach = range.reachFrom(mean());
        double toZero = reach == 0 ? 1 : Math.max(1, Math.abs(mean()) / reach);
        double above = Math.min(high.stretch(mean()), range.largest() <= 0 ? toZero : Double.POSITIVE_INFINITY);
        double below = Math.min(lowNegated.stretch(-mean()), range.least() >= 0 ? toZero : Double.POSITIVE_INFINITY);
        return Math.max(above, below);
    }

    boolean hasHeavyTail() {
        return (range().largest() > 0 && high.isHeavy(mean())) || (range().least() < 0 && lowNegated.isHeavy(-mean()));
    }
}
