package approx.engine;

import static approx.engine.Operation.COUNT;
import static approx.engine.Operation.DEGREES;
import static approx.engine.Operation.ENUMERATE;
import static approx.engine.Operation.EXPLAIN;
import static approx.engine.Operation.MEMBER;
import static approx.engine.Operation.SAMPLE;
import static approx.engine.Operation.TEST;
import static approx.engine.Operation.TYPES;
import static approx.engine.Operation.TYPE_OF;

import approx.neighbourhood.NeighbourhoodType;
import approx.screening.ScreeningMode;
import approx.tester.Closeness;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/**
 * A config key: its range, its default, and the calls that take it. {@code approx.explain} takes them all.
 *
 * @param fallback null if there is none, or if {@link Config} works it out from the call
 */
public record Key<T>(String name, Range<T> range, @Nullable T fallback, Set<Operation> takenBy) {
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

    /** The order of the candidates. */
    public enum Order {
        SHUFFLED,
        STORE
    }

    private static final Set<Operation> EVERY = Set.of(Operation.values());
    private static final Set<Operation> WITH_QUERY = Set.of(ENUMERATE, COUNT, MEMBER, SAMPLE, TEST);
    private static final Set<Operation> TYPING = Set.of(TYPES, TYPE_OF);
    private static final Range<Long> POSITIVE = Range.integer(1, Long.MAX_VALUE);

    public static final Key<MapValue> PARAMS = new Key<>("params", Range.MAP, MapValue.EMPTY, WITH_QUERY);
    public static final Key<Double> CONFIDENCE = new Key<>("confidence", Range.OPEN_SHARE, 0.99, EVERY);
    public static final Key<Long> RANDOM_SEED =
            new Key<>("randomSeed", Range.integer(Long.MIN_VALUE, Long.MAX_VALUE), null, EVERY);
    public static final Key<Double> EPS = new Key<>("eps", Range.SHARE, 0.01, Set.of(COUNT, MEMBER, SAMPLE, TEST));
    public static final Key<Double> GAMMA = new Key<>("gamma", Range.SHARE, 0.001, Set.of(EXPLAIN));
    public static final Key<Closeness> CLOSENESS =
            new Key<>("closeness", Range.choice(Closeness.values()), null, WITH_QUERY);
    public static final Key<Long> MAX_DEGREE = new Key<>("maxDegree", Range.integer(0, Long.MAX_VALUE), null, EVERY);
    public static final Key<OnHub> ON_HUB = new Key<>("onHub", Range.choice(OnHub.values()), OnHub.FAIL, EVERY);
    public static final Key<OnSparse> ON_SPARSE =
            new Key<>("onSparse", Range.choice(OnSparse.values()), OnSparse.MARK, Set.of(ENUMERATE));
    public static final Key<Order> ORDER =
            new Key<>("order", Range.choice(Order.values()), Order.SHUFFLED, Set.of(ENUMERATE));
    public static final Key<String> AFTER = new Key<>("after", Range.TEXT, null, Set.of(ENUMERATE));
    public static final Key<Long> PARTITION =
            new Key<>("partition", Range.integer(0, Integer.MAX_VALUE - 1), 0L, Set.of(ENUMERATE, COUNT));
    public static final Key<Long> PARTITIONS =
            new Key<>("partitions", Range.integer(1, Integer.MAX_VALUE), 1L, Set.of(ENUMERATE, COUNT));
    public static final Key<Double> RELATIVE_ERROR = new Key<>("relativeError", Range.SHARE, null, Set.of(COUNT));
    public static final Key<Double> LAMBDA = new Key<>(
            "lambda",
            Range.number("a number above 0 and at most 1", value -> value > 0 && value <= 1),
            null,
            Set.of(COUNT, TYPES));
    public static final Key<Long> MAX_PROBES = new Key<>("maxProbes", POSITIVE, null, Set.of(COUNT, SAMPLE));
    public static final Key<ScreeningMode> SCREENING =
            new Key<>("screening", Range.choice(ScreeningMode.values()), ScreeningMode.BOUNDED, Set.of(COUNT, SAMPLE));
    public static final Key<Long> TIME_LIMIT_MS = new Key<>("timeLimitMs", POSITIVE, null, EVERY);
    public static final Key<Long> CONCURRENCY = new Key<>("concurrency", Range.integer(1, 1024), null, EVERY);
    public static final Key<Boolean> EXACT = new Key<>("exact", Range.TRUTH, false, Set.of(DEGREES));
    public static final Key<Long> CENTRES =
            new Key<>("centres", Range.integer(1, NeighbourhoodType.MAX_CENTRES), 1L, Set.of(TYPES));
    public static final Key<List<String>> LABELS = new Key<>("labels", Range.names(true), null, TYPING);
    public static final Key<List<String>> RELATIONSHIP_TYPES =
            new Key<>("relationshipTypes", Range.names(false), null, TYPING);
    public static final Key<Boolean> DIRECTED = new Key<>("directed", Range.TRUTH, true, TYPING);

    public static final List<Key<?>> ALL = List.of(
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
