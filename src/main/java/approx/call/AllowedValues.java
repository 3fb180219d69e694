package approx.call;

import approx.oracle.ApproxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/**
 * The values that an argument or config key takes.
 *
 * @param description completes "must be"
 * @param reader gives nothing for a value outside the range
 */
public record AllowedValues<T>(String description, Function<AnyValue, Optional<T>> reader) {
    public static final AllowedValues<Double> SHARE = number("a number from 0 to 1", value -> value >= 0 && value <= 1);
    static final AllowedValues<Double> OPEN_SHARE =
            number("a number above 0 and below 1", value -> value > 0 && value < 1);
    static final AllowedValues<Boolean> TRUTH = new AllowedValues<>(
            "true or false", value -> as(value, BooleanValue.class).map(BooleanValue::booleanValue));
    public static final AllowedValues<String> TEXT =
            new AllowedValues<>("a string", value -> as(value, TextValue.class).map(TextValue::stringValue));
    public static final AllowedValues<MapValue> MAP = new AllowedValues<>("a map", value -> as(value, MapValue.class));

    static final AllowedValues<Map<String, List<Double>>> RANGES = new AllowedValues<>(
            "a map from a column to its least and largest value, such as {price: [0, 100]}",
            value -> as(value, MapValue.class).flatMap(AllowedValues::ranges));

    private static final int LONGEST_SHOWN = 60;

    /** The value, or an error that starts with what it was given for. */
    public T read(String subject, @Nullable AnyValue given) {
        AnyValue value = given == null ? Values.NO_VALUE : given;
        return reader.apply(value)
                .orElseThrow(() ->
                        new ApproxException(subject + " must be " + description + ", but is " + show(value) + "."));
    }

    public static String show(AnyValue value) {
        if (value instanceof TextValue text) {
            String whole = text.stringValue();
            return "'" + (whole.length() > LONGEST_SHOWN ? whole.substring(0, LONGEST_SHOWN) + "..." : whole) + "'";
        }
        if (value == Values.NO_VALUE) {
            return "null";
        }
        if (value instanceof SequenceValue list) {
            return list.iterator().hasNext() ? "a list" : "an empty list";
        }
        if (value instanceof Value stored) {
            return stored.prettyPrint();
        }
        return "a "
                + value.getTypeName().replace("Reference", "").replace("Id", "").toLowerCase(Locale.ROOT);
    }

    private static <V> Optional<V> as(AnyValue value, Class<V> type) {
        return type.isInstance(value) ? Optional.of(type.cast(value)) : Optional.empty();
    }

    static AllowedValues<Double> number(String description, DoublePredicate allowed) {
        return new AllowedValues<>(
                description,
                value -> as(value, NumberValue.class)
                        .map(NumberValue::doubleValue)
                        .filter(allowed::test));
    }

    /** A float without a fraction passes too: JavaScript sends all numbers so. */
    public static AllowedValues<Long> integer(long least, long most) {
        String description = least == Long.MIN_VALUE
                ? "an integer"
                : most == Long.MAX_VALUE
                        ? "an integer of at least " + least
                        : "an integer from " + least + " to " + most;
        return new AllowedValues<>(
                description,
                value -> as(value, NumberValue.class)
                        .filter(number -> number instanceof IntegralValue
                                || (number.doubleValue() == Math.rint(number.doubleValue())
                                        && Math.abs(number.doubleValue()) < 0x1.0p63))
                        .map(NumberValue::longValue)
                        .filter(number -> number >= least && number <= most));
    }

    /** The constants of an enum, in any case. */
    static <E extends Enum<E>> AllowedValues<E> choice(E[] constants) {
        String names = Arrays.stream(constants)
                .map(constant -> "'" + constant.name().toLowerCase(Locale.ROOT) + "'")
                .collect(Collectors.joining(" or "));
        return new AllowedValues<>(
                names,
                value -> TEXT.reader
                        .apply(value)
                        .flatMap(text -> Arrays.stream(constants)
                                .filter(constant -> constant.name().equalsIgnoreCase(text))
                                .findFirst()));
    }

    private static Optional<Map<String, List<Double>>> ranges(MapValue map) {
        Map<String, List<Double>> ranges = new TreeMap<>();
        for (String column : map.keySet()) {
            List<Double> ends = new ArrayList<>();
            if (map.get(column) instanceof SequenceValue list) {
                list.forEach(end -> ends.add(end instanceof NumberValue number ? number.doubleValue() : Double.NaN));
            }
            if (ends.size() != 2 || !(Double.isFinite(ends.get(1) - ends.get(0)) && ends.get(0) <= ends.get(1))) {
                return Optional.empty();
            }
            ranges.put(column, ends);
        }
        return Optional.of(ranges);
    }

    static AllowedValues<List<String>> names(boolean mayBeEmpty) {
        return new AllowedValues<>(mayBeEmpty ? "a list of strings" : "a list of one or more strings", value -> {
            if (!(value instanceof SequenceValue list)) {
                return Optional.empty();
            }
            List<String> names = new ArrayList<>();
            for (AnyValue element : list) {
                if (!(element instanceof TextValue name)) {
                    return Optional.empty();
                }
                names.add(name.stringValue());
            }
            return names.isEmpty() && !mayBeEmpty ? Optional.empty() : Optional.of(names);
        });
    }
}
