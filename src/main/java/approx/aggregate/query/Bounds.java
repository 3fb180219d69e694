package approx.aggregate.query;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/**
 * Where a number lies. Either end may be infinite.
 *
 * @param integer its type in Cypher, which decides how it divides
 */
record Bounds(double lower, double upper, boolean integer) {
    static Bounds of(NumberValue value) {
        return new Bounds(value.doubleValue(), value.doubleValue(), value instanceof IntegralValue);
    }

    /** The least bounds around some results. One that is no number, as infinity less infinity, could be any. */
    static Bounds around(boolean integer, double... results) {
        return Arrays.stream(results).anyMatch(Double::isNaN)
                ? new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, integer)
                : new Bounds(
                        Arrays.stream(results).min().orElseThrow(),
                        Arrays.stream(results).max().orElseThrow(),
                        integer);
    }

    /** For an operation that is monotone in each operand. */
    Bounds with(Bounds other, DoubleBinaryOperator operation) {
        return around(
                integer && other.integer,
                operation.applyAsDouble(lower, other.lower),
                operation.applyAsDouble(lower, other.upper),
                operation.applyAsDouble(upper, other.lower),
                operation.applyAsDouble(upper, other.upper));
    }

    Bounds dividedBy(Bounds divisor) {
        if (divisor.lower <= 0 && divisor.upper >= 0) {
            return around(integer && divisor.integer, Double.NaN);
        }
        Bounds quotient = with(divisor, (left, right) -> left / right);
        return quotient.integer ? quotient.through(Bounds::truncate, true) : quotient;
    }

    /** For a monotone function. */
    Bounds through(DoubleUnaryOperator function, boolean givesInteger) {
        return around(givesInteger, function.applyAsDouble(lower), function.applyAsDouble(upper));
    }

    Bounds absolute() {
        return around(integer, Math.abs(lower), Math.abs(upper), Math.abs(Math.max(lower, Math.min(upper, 0))));
    }

    /** Outwards, which holds for every mode of rounding. */
    Bounds rounded(double digits) {
        double scale = Math.pow(10, digits);
        return around(false, Math.floor(lower * scale) / scale, Math.ceil(upper * scale) / scale);
    }

    static double truncate(double number) {
        return number < 0 ? Math.ceil(number) : Math.floor(number);
    }

    /** Of the answer's type, where that can hold it, and not above the answer. */
    public AnyValue lowerValue(AnyValue answer) {
        return value(answer instanceof NumberValue number ? Math.min(lower, number.doubleValue()) : lower, Math::floor);
    }

    public AnyValue upperValue(AnyValue answer) {
        return value(answer instanceof NumberValue number ? Math.max(upper, number.doubleValue()) : upper, Math::ceil);
    }

    private AnyValue value(double bound, DoubleUnaryOperator outwards) {
        return integer && Math.abs(bound) < 0x1.0p53
                ? Values.longValue((long) outwards.applyAsDouble(bound))
                : Values.doubleValue(bound);
    }
}
