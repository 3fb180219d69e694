package approx.value;

import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The temporal functions that need no time zone: durations, and instants counted from the epoch. */
public enum SpanFunction implements NamedFunction {
    DURATION("duration", 1),
    BETWEEN("duration.between", 2),
    IN_MONTHS("duration.inMonths", 2),
    IN_DAYS("duration.inDays", 2),
    IN_SECONDS("duration.inSeconds", 2),
    FROM_EPOCH("datetime.fromEpoch", 2),
    FROM_EPOCH_MILLIS("datetime.fromEpochMillis", 1);

    private final String symbol;
    private final int arity;

    SpanFunction(String symbol, int arity) {
        this.symbol = symbol;
        this.arity = arity;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public int fewestArguments() {
        return arity;
    }

    @Override
    public int mostArguments() {
        return arity;
    }

    @Override
    public AnyValue apply(AnyValue[] in, Entities entities) {
        if (Arrays.stream(in).anyMatch(argument -> argument == Values.NO_VALUE)) {
            return Values.NO_VALUE;
        }
        // A failed cast is reported as arguments of the wrong types.
        return OperatorErrors.explained(this, in, () -> switch (this) {
            case DURATION ->
                in[0] instanceof TextValue text ? DurationValue.parse(text) : DurationValue.build((MapValue) in[0]);
            case BETWEEN -> between(null, in);
            case IN_MONTHS -> between(ChronoUnit.MONTHS, in);
            case IN_DAYS -> between(ChronoUnit.DAYS, in);
            case IN_SECONDS -> between(ChronoUnit.SECONDS, in);
            case FROM_EPOCH -> DateTimeValue.ofEpoch((IntegralValue) in[0], (IntegralValue) in[1]);
            case FROM_EPOCH_MILLIS -> DateTimeValue.ofEpochMillis((IntegralValue) in[0]);
        });
    }

    private static AnyValue between(@Nullable ChronoUnit unit, AnyValue[] instants) {
        return DurationValue.between(unit, (Temporal) instants[0], (Temporal) instants[1]);
    }
}
