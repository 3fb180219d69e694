package approx.aggregate.statistic;

import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;

/**
 * One aggregate of a query, with all that is known of it before any draw.
 *
 * @param column the one in which it stands, for messages
 * @param percentile unused by the other functions
 * @param declared the caller's {@code valueRange}
 * @param growsWithDegrees its values count relationships or matches, so that a hub can hold most of their sum
 */
public record Aggregate(
        String column,
        AggregateFunction function,
        double percentile,
        Optional<ValueRange> declared,
        boolean growsWithDegrees) {
    public Accumulator accumulator(Memory memory) {
        return switch (function) {
            case COUNT -> new CountAccumulator(memory);
            case SUM, AVG, STDEV, STDEV_P -> new MomentAccumulator(this, memory);
            case PERCENTILE_CONT, PERCENTILE_DISC -> new PercentileAccumulator(this, memory);
        };
    }

    /** Whether its interval is a theorem once the degrees are bounded. */
    public boolean isProvable() {
        return !function.addsValues() || (declared.isPresent() && !function.isDeviation());
    }

    /** A value that is not null as a number. Neo4j knows best what to do with any other. */
    NumberValue number(AnyValue value) {
        if (!(value instanceof NumberValue number) || !Double.isFinite(number.doubleValue())) {
            throw NotEstimableException.ofColumn(column, "has a value that is no finite number");
        }
        return number;
    }
}
