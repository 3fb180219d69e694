package approx.value;

import approx.oracle.ApproxException;
import java.time.Clock;
import java.time.ZoneId;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** {@code date(x)}, {@code datetime(x)} and their kin. Operators have no clock: see {@link #now}. */
public record InstantFunction(TemporalType type, ZoneId defaultZone) implements NamedFunction {
    public static final String TIMEZONE = "timezone";

    @Override
    public String symbol() {
        return type.functionName();
    }

    @Override
    public int fewestArguments() {
        return 0;
    }

    @Override
    public int mostArguments() {
        return 1;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue input = arguments[0];
        if (asksForNow(input)) {
            throw new ApproxException(symbol() + "({timezone: ...}) needs the same time zone for every row. "
                    + "Write it as a string or a parameter.");
        }
        return input == Values.NO_VALUE ? input : OperatorErrors.explained(this, arguments, () -> convert(input));
    }

    /** Whether an argument gives only a time zone, and so asks for the present there. */
    public static boolean asksForNow(AnyValue input) {
        return input instanceof MapValue map && map.size() == 1 && map.get(TIMEZONE) instanceof TextValue;
    }

    /** The present, with no arguments or one that {@link #asksForNow}. */
    public AnyValue now(Clock clock, AnyValue... arguments) {
        if (arguments.length == 1
                && arguments[0] instanceof MapValue map
                && map.get(TIMEZONE) instanceof TextValue zone) {
            return OperatorErrors.explained(
                    this,
                    arguments,
                    () -> type.now(clock.withZone(DateTimeValue.parseZoneOffsetOrZoneName(zone.stringValue()))));
        }
        return type.now(clock);
    }

    private AnyValue convert(AnyValue input) {
        if (input instanceof TextValue text) {
            return type.parse(text, () -> defaultZone);
        }
        if (input instanceof TemporalValue<?, ?>) {
            return type.select(input, () -> defaultZone);
        }
        if (input instanceof MapValue fields) {
            return type.build(fields, () -> defaultZone);
        }
        throw OperatorErrors.wrongTypes(this, input);
    }
}
