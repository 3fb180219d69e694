package approx.aggregate.statistic;

import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;

/**
 * One aggregate of one group.
 *
 * @param value of the type that Neo4j would give; null if the sample has no value for it
 * @param error the least {@code relativeError} that the interval meets
 * @param rowsPerError about the unseen rows that would add 1 to that error
 */
public record Estimate(AnyValue value, double lower, double upper, double error, double rowsPerError) {
    /** A value that Neo4j has computed. */
    public static Estimate exactly(AnyValue value) {
        return value instanceof NumberValue number
                ? new Estimate(value, number.doubleValue(), number.doubleValue(), 0, Double.POSITIVE_INFINITY)
                : new Estimate(value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY);
    }

    static Estimate unbounded(AnyValue value, double lower) {
        return new Estimate(value, lower, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * With the error relative to the true value, wherever in the interval that is.
     *
     * @param leastScale a smaller true value counts as this
     * @param perRow about what one unseen row adds to the value
     */
    static Estimate relative(NumberValue value, double lower, double upper, double leastScale, double perRow) {
        double point = value.doubleValue();
        double from = Math.min(lower, point);
        double to = Math.max(upper, point);
        // The ratio is largest at an end, or where the scale stops falling.
        double error = 0;
        for (double truth : new double[] {from, to, -leastScale, leastScale}) {
            if (truth >= from && truth <= to && truth != point) {
                double scale = Math.max(Math.abs(truth), leastScale);
                error = Math.max(error, Double.isInfinite(truth) ? Math.abs(truth) : Math.abs(point - truth) / scale);
            }
        }
        double scale = Math.max(Math.abs(point), leastScale);
        return new Estimate(
                value, from, to, error, scale > 0 && perRow > 0 ? scale / perRow : Double.POSITIVE_INFINITY);
    }

    /** The value of a count or sum. */
    public double number() {
        return ((NumberValue) value).doubleValue();
    }
}
