package approx.sampling;

/** An estimate of a non-negative number, between two bounds. The upper one may be infinite. */
public record Interval(double lower, double estimate, double upper) {
    public static final Interval UNKNOWN = new Interval(0, 0, Double.POSITIVE_INFINITY);

    public static Interval exactly(double value) {
        return new Interval(value, value, value);
    }

    /** The distance from the estimate to the further bound. */
    public double halfWidth() {
        return Math.max(upper - estimate, estimate - lower);
    }

    public Interval plus(Interval other) {
        return new Interval(lower + other.lower, estimate + other.estimate, upper + other.upper);
    }

    /** For a difference that is known not to be negative. */
    public Interval minus(Interval other) {
        return new Interval(
                Math.max(0, lower - other.upper),
                Math.max(0, estimate - other.estimate),
                Math.max(0, upper - other.lower));
    }

    public Interval times(Interval other) {
        return new Interval(
                product(lower, other.lower), product(estimate, other.estimate), product(upper, other.upper));
    }

    private static double product(double left, double right) {
        return left == 0 || right == 0 ? 0 : left * right;
    }

    /** Narrows it by a lower bound that holds for certain. */
    public Interval atLeast(double floor) {
        return new Interval(Math.max(lower, floor), Math.max(estimate, floor), Math.max(upper, floor));
    }

    /** With neither bound further than this from the estimate. */
    public Interval within(double distance) {
        return new Interval(Math.max(lower, estimate - distance), estimate, Math.min(upper, estimate + distance));
    }
}
