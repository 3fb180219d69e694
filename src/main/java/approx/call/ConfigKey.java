package approx.call;

import static approx.call.Operation.COUNT;
import static approx.call.Operation.DEGREES;
import static approx.call.Operation.ENUMERATE;
import static approx.call.Operation.EXPLAIN;
import static approx.call.Operation.MEMBER;
import static approx.call.Operation.REFINE;
import static approx.call.Operation.RUN;
import static approx.call.Operation.SAMPLE;
import static approx.call.Operation.SCHEMA;
import static approx.call.Operation.TEST;
import static approx.call.Operation.TYPES;
import static approx.call.Operation.TYPE_OF;

import approx.neighbourhood.NeighbourhoodType;
import approx.screening.ScreeningMode;
import approx.tester.Closeness;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/**
 * A config key: its range, its default, and the calls that take it. {@code approx.explain} takes them all.
 *
 * @param fallback null if there is none, or if {@link Config} works it out from the call
 */
public record ConfigKey<T>(
        String name, AllowedValues<T> range, @Nullable T fallback, Set<Operation> takenBy) {
    /** What to do at a node above {@code maxDegree}. */
    public enum OnHub {
        FAIL,
        SKIP
    }

    /** What to do when a stream gives up. */
    public enum OnSparse {
        MARK,
        STOP,
        FAIL
    }

    /** What to do with a query that only a whole evaluation can answer. */
    public enum Fallback {
        EXACT,
        FAIL
    }

    /** The order of the candidates. */
    public enum Order {
        SHUFFLED,
        STORE
    }

    private static final Set<Operation> EVERY = Set.of(Operation.values());
    private static final Set<Operation> WITH_QUERY = Set.of(ENUMERATE, COUNT, MEMBER, SAMPLE, TEST, RUN, REFINE);
    private static final Set<Operation> TYPING = Set.of(TYPES, TYPE_OF);
    private static final Set<Operation> NAMING = Set.of(TYPES, TYPE_OF, SCHEMA);
    private static final AllowedValues<Long> POSITIVE = AllowedValues.integer(1, Long.MAX_VALUE);

    public static final ConfigKey<MapValue> PARAMS =
            new ConfigKey<>("params", AllowedValues.MAP, MapValue.EMPTY, WITH_QUERY);
    public static final ConfigKey<Double> CONFIDENCE =
            new ConfigKey<>("confidence", AllowedValues.OPEN_SHARE, 0.99, EVERY);
    public static final ConfigKey<Long> RANDOM_SEED =
            new ConfigKey<>("randomSeed", AllowedValues.integer(Long.MIN_VALUE, Long.MAX_VALUE), null, EVERY);
    public static final ConfigKey<Double> EPS =
            new ConfigKey<>("eps", AllowedValues.SHARE, 0.01, Set.of(COUNT, MEMBER, SAMPLE, TEST, RUN, REFINE));
    public static final ConfigKey<Double> GAMMA = new ConfigKey<>("gamma", AllowedValues.SHARE, 0.001, Set.of(EXPLAIN));
    public static final ConfigKey<Closeness> CLOSENESS =
            new ConfigKey<>("closeness", AllowedValues.choice(Closeness.values()), null, WITH_QUERY);
    public static final ConfigKey<Long> MAX_DEGREE =
            new ConfigKey<>("maxDegree", AllowedValues.integer(0, Long.MAX_VALUE), null, EVERY);
    public static final ConfigKey<OnHub> ON_HUB =
            new ConfigKey<>("onHub", AllowedValues.choice(OnHub.values()), OnHub.FAIL, EVERY);
    public static final ConfigKey<OnSparse> ON_SPARSE =
            new ConfigKey<>("onSparse", AllowedValues.choice(OnSparse.values()), OnSparse.MARK, Set.of(ENUMERATE));
    public static final ConfigKey<Order> ORDER =
            new ConfigKey<>("order", AllowedValues.choice(Order.values()), Order.SHUFFLED, Set.of(ENUMERATE));
    public static final ConfigKey<String> AFTER = new ConfigKey<>("after", AllowedValues.TEXT, null, Set.of(ENUMERATE));
    public static final ConfigKey<Long> PARTITION =
            new ConfigKey<>("partition", AllowedValues.integer(0, Integer.MAX_VALUE - 1), 0L, Set.of(ENUMERATE, COUNT));
    public static final ConfigKey<Long> PARTITIONS =
            new ConfigKey<>("partitions", AllowedValues.integer(1, Integer.MAX_VALUE), 1L, Set.of(ENUMERATE, COUNT));
    public static final ConfigKey<Double> RELATIVE_ERROR =
            new ConfigKey<>("relativeError", AllowedValues.SHARE, null, Set.of(COUNT, RUN, REFINE));
    public static final ConfigKey<Double> LAMBDA = new ConfigKey<>(
            "lambda",
            AllowedValues.number("a number above 0 and at most 1", value -> value > 0 && value <= 1),
            null,
            Set.of(COUNT, TYPES, SCHEMA));
    public static final ConfigKey<Long> MAX_PROBES =
            new ConfigKey<>("maxProbes", POSITIVE, null, Set.of(ENUMERATE, COUNT, SAMPLE, RUN, REFINE));
    public static final ConfigKey<ScreeningMode> SCREENING = new ConfigKey<>(
            "screening",
            AllowedValues.choice(ScreeningMode.values()),
            ScreeningMode.BOUNDED,
            Set.of(COUNT, SAMPLE, RUN, REFINE));
    public static final ConfigKey<Fallback> FALLBACK = new ConfigKey<>(
            "fallback",
            AllowedValues.choice(Fallback.values()),
            null,
            Set.of(ENUMERATE, COUNT, MEMBER, SAMPLE, RUN, REFINE));
    public static final ConfigKey<Double> MIN_SHARE =
            new ConfigKey<>("minShare", AllowedValues.SHARE, 0.1, Set.of(RUN));
    public static final ConfigKey<Map<String, List<Double>>> VALUE_RANGE =
            new ConfigKey<>("valueRange", AllowedValues.RANGES, null, Set.of(RUN, REFINE));
    public static final ConfigKey<Long> TIME_LIMIT_MS = new ConfigKey<>("timeLimitMs", POSITIVE, null, EVERY);
    public static final ConfigKey<Long> CONCURRENCY =
            new ConfigKey<>("concurrency", AllowedValues.integer(1, 1024), null, EVERY);
    public static final ConfigKey<Boolean> EXACT =
            new ConfigKey<>("exact", AllowedValues.TRUTH, false, Set.of(DEGREES, SCHEMA));
    public static final ConfigKey<Long> CENTRES =
            new ConfigKey<>("centres", AllowedValues.integer(1, NeighbourhoodType.MAX_CENTRES), 1L, Set.of(TYPES));
    public static final ConfigKey<List<String>> LABELS =
            new ConfigKey<>("labels", AllowedValues.names(true), null, NAMING);
    public static final ConfigKey<List<String>> RELATIONSHIP_TYPES =
            new ConfigKey<>("relationshipTypes", AllowedValues.names(false), null, NAMING);
    public static final ConfigKey<Boolean> DIRECTED = new ConfigKey<>("directed", AllowedValues.TRUTH, true, TYPING);

    public static final List<ConfigKey<?>> ALL = List.of(
            PARAMS,
            CONFIDENCE,
            RANDOM_SEED,
            EPS,
            GAMMA,
            CLOSENESS,
            MAX_DEGREE,
            ON_HUB,
            ON_SPARSE,
            ORDER,
            AFTER,
            PARTITION,
            PARTITIONS,
            RELATIVE_ERROR,
            LAMBDA,
            MAX_PROBES,
            SCREENING,
            FALLBACK,
            MIN_SHARE,
            VALUE_RANGE,
            TIME_LIMIT_MS,
            CONCURRENCY,
            EXACT,
            CENTRES,
            LABELS,
            RELATIONSHIP_TYPES,
            DIRECTED);

    public boolean isTakenBy(Operation operation) {
        return operation == EXPLAIN || takenBy.contains(operation);
    }
}
