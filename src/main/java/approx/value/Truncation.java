package approx.value;

import approx.oracle.ApproxException;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalUnit;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** {@code date.truncate(unit, instant, fields)} and its kin. */
public record Truncation(TemporalType type, ZoneId defaultZone) implements NamedFunction {
    @Override
    public String symbol() {
        return type.functionName() + ".truncate";
    }

    @Override
    public int fewestArguments() {
        return 2;
    }

    @Override
    public int mostArguments() {
        return 3;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue last = arguments.length == 3 ? arguments[2] : VirtualValues.EMPTY_MAP;
        if (arguments[0] instanceof TextValue unit
                && arguments[1] instanceof TemporalValue<?, ?> instant
                && last instanceof MapValue fields) {
            return OperatorErrors.explained(
                    this, arguments, () -> type.truncate(unit(unit.stringValue()), instant, fields, () -> defaultZone));
        }
        throw OperatorErrors.wrongTypes(this, arguments);
    }

    private TemporalUnit unit(String name) {
        return switch (name) {
            case "millennium" -> ChronoUnit.MILLENNIA;
            case "century" -> ChronoUnit.CENTURIES;
            case "decade" -> ChronoUnit.DECADES;
            case "year" -> ChronoUnit.YEARS;
            case "weekYear" -> IsoFields.WEEK_BASED_YEARS;
            case "quarter" -> IsoFields.QUARTER_YEARS;
            case "month" -> ChronoUnit.MONTHS;
            case "week" -> ChronoUnit.WEEKS;
            case "day" -> ChronoUnit.DAYS;
            case "hour" -> ChronoUnit.HOURS;
            case "minute" -> ChronoUnit.MINUTES;
            case "second" -> ChronoUnit.SECONDS;
            case "millisecond" -> ChronoUnit.MILLIS;
            case "microsecond" -> ChronoUnit.MICROS;
            default ->
                throw new ApproxException(
                        symbol() + "() has no unit '" + name + "'. Use one such as 'year', 'month', 'day' or 'hour'.");
        };
    }
}
