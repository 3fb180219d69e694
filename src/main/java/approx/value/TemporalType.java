package approx.value;

import java.time.Clock;
import java.time.ZoneId;
import java.time.temporal.TemporalUnit;
import java.util.Locale;
import java.util.function.Supplier;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.LocalTimeValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.TimeValue;
import org.neo4j.values.virtual.MapValue;

/** Cypher's five kinds of instant, and the server's ways to make each. */
enum TemporalType {
    DATE,
    DATETIME,
    LOCALDATETIME,
    TIME,
    LOCALTIME;

    String functionName() {
        return name().toLowerCase(Locale.ROOT);
    }

    AnyValue now(Clock clock) {
        return switch (this) {
            case DATE -> DateValue.now(clock);
            case DATETIME -> DateTimeValue.now(clock);
            case LOCALDATETIME -> LocalDateTimeValue.now(clock);
            case TIME -> TimeValue.now(clock);
            case LOCALTIME -> LocalTimeValue.now(clock);
        };
    }

    AnyValue parse(TextValue text, Supplier<ZoneId> zone) {
        return switch (this) {
            case DATE -> DateValue.parse(text);
            case DATETIME -> DateTimeValue.parse(text, zone);
            case LOCALDATETIME -> LocalDateTimeValue.parse(text);
            case TIME -> TimeValue.parse(text, zone);
            case LOCALTIME -> LocalTimeValue.parse(text);
        };
    }

    AnyValue build(MapValue fields, Supplier<ZoneId> zone) {
        return switch (this) {
            case DATE -> DateValue.build(fields, zone);
            case DATETIME -> DateTimeValue.build(fields, zone);
            case LOCALDATETIME -> LocalDateTimeValue.build(fields, zone);
            case TIME -> TimeValue.build(fields, zone);
            case LOCALTIME -> LocalTimeValue.build(fields, zone);
        };
    }

    AnyValue select(AnyValue instant, Supplier<ZoneId> zone) {
        return switch (this) {
            case DATE -> DateValue.select(instant, zone);
            case DATETIME -> DateTimeValue.select(instant, zone);
            case LOCALDATETIME -> LocalDateTimeValue.select(instant, zone);
            case TIME -> TimeValue.select(instant, zone);
            case LOCALTIME -> LocalTimeValue.select(instant, zone);
        };
    }

    AnyValue truncate(TemporalUnit unit, TemporalValue<?, ?> instant, MapValue fields, Supplier<ZoneId> zone) {
        return switch (this) {
            case DATE -> DateValue.truncate(unit, instant, fields, zone);
            case DATETIME -> DateTimeValue.truncate(unit, instant, fields, zone);
            case LOCALDATETIME -> LocalDateTimeValue.truncate(unit, instant, fields, zone);
            case TIME -> TimeValue.truncate(unit, instant, fields, zone);
            case LOCALTIME -> LocalTimeValue.truncate(unit, instant, fields, zone);
        };
    }
}
