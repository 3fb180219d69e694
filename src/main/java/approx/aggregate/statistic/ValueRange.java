package approx.aggregate.statistic;

/** The least and the largest of some values. */
public record ValueRange(double least, double largest) {
    @Override
    public String toString() {
        return plain(least) + " to " + plain(largest);
    }

    static String plain(double number) {
        return number == Math.rint(number) && Math.abs(number) < 1e15
                ? Long.toString((long) number)
                : Double.toString(number);
    }

    /** The furthest that one of them lies from a point. */
    double reachFrom(double point) {
        return Math.max(Math.abs(largest - point), Math.abs(point - least));
    }
}
