package approx.call;

import approx.candidate.Partition;
import approx.execute.Workers;
import approx.neighbourhood.View;
import approx.oracle.ApproxException;
import approx.oracle.BoundedDegreeGraph;
import approx.oracle.Graph;
import approx.tester.Closeness;
import approx.value.Suggestions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The checked config of one call. */
public final class Config {
    private static final double DEFAULT_RELATIVE_ERROR = 0.05;
    private static final double DEFAULT_TYPES_LAMBDA = 0.01;
    private static final long LEAST_DEFAULT_PROBES = 100_000_000;
    private static final int MOST_DEFAULT_THREADS = 4;

    private final Operation operation;
    private final Map<String, Object> given;
    private final long drawnSeed;

    private Config(Operation operation, Map<String, Object> given, long drawnSeed) {
        this.drawnSeed = drawnSeed;
        this.operation = operation;
        this.given = given;
    }

    public static Config of(Operation operation, @Nullable AnyValue config) {
        MapValue map = isUnset(config) ? MapValue.EMPTY : AllowedValues.MAP.read("The argument config", config);
        Map<String, Object> given = new HashMap<>();
        for (String name : map.keySet()) {
            ConfigKey<?> key = keyNamed(name, operation);
            if (!isUnset(map.get(name))) {
                given.put(name, key.range().read("The config key " + name, map.get(name)));
            }
        }
        if (operation == Operation.RUN || operation == Operation.REFINE) {
            // It stands in for plain Cypher, so it assumes no sentence and refuses no query unless it is told to.
            given.putIfAbsent(ConfigKey.EPS.name(), 0.0);
            given.putIfAbsent(ConfigKey.FALLBACK.name(), ConfigKey.Fallback.EXACT);
        }
        Config checked =
                new Config(operation, given, ThreadLocalRandom.current().nextLong());
        if (checked.get(ConfigKey.PARTITION) >= checked.get(ConfigKey.PARTITIONS)) {
            throw new ApproxException("The config key partition must be from 0 to partitions - 1, here "
                    + (checked.get(ConfigKey.PARTITIONS) - 1) + ", but is " + checked.get(ConfigKey.PARTITION) + ".");
        }
        return checked;
    }

    /** Drivers pass null for what is not set, and {@code {after: $cursor}} must serve the first page. */
    private static boolean isUnset(@Nullable AnyValue value) {
        return value == null || value == Values.NO_VALUE;
    }

    private static ConfigKey<?> keyNamed(String name, Operation operation) {
        Optional<ConfigKey<?>> known =
                ConfigKey.ALL.stream().filter(key -> key.name().equals(name)).findFirst();
        if (known.isPresent() && known.get().isTakenBy(operation)) {
            return known.get();
        }
        List<String> taken = ConfigKey.ALL.stream()
                .filter(key -> key.isTakenBy(operation))
                .map(ConfigKey::name)
                .toList();
        String cause = known.map(key ->
                        operation + " does not take the config key " + name + "; " + whereItBelongs(key, operation))
                .orElse("The config key " + AllowedValues.show(Values.stringOrNoValue(name)) + " is unknown.");
        ConfigKey<?> nearest = keyNamed(Suggestions.closest(name, taken), operation);
        throw new ApproxException(cause + " The nearest valid key is " + nearest.name() + ", which must be "
                + nearest.range().description() + ". " + operation + " takes " + String.join(", ", taken) + ".");
    }

    private static String whereItBelongs(ConfigKey<?> key, Operation operation) {
        if (operation == Operation.ENUMERATE && (key.equals(ConfigKey.EPS) || key.equals(ConfigKey.GAMMA))) {
            return "it is an argument: approx.enumerate(query, eps, gamma, config).";
        }
        return key.takenBy().stream()
                .sorted()
                .map(Operation::toString)
                .collect(Collectors.joining(", ", "it belongs to ", "."));
    }

    /** The same with a key's value taken from an argument of that name. */
    public Config withArgument(ConfigKey<?> key, @Nullable AnyValue value) {
        if (isUnset(value)) {
            return this;
        }
        Map<String, Object> more = new HashMap<>(given);
        more.put(key.name(), key.range().read("The argument " + key.name(), value));
        return new Config(operation, more, drawnSeed);
    }

    Config as(Operation other) {
        return new Config(other, given, drawnSeed);
    }

    /** Whether the caller asks only for a result, and sets no key that is about how our engine gets it. */
    boolean leavesTheWayOpen() {
        Set<String> open = Stream.of(
                        ConfigKey.PARAMS,
                        ConfigKey.CONFIDENCE,
                        ConfigKey.RANDOM_SEED,
                        ConfigKey.RELATIVE_ERROR,
                        ConfigKey.CONCURRENCY,
                        ConfigKey.FALLBACK)
                .map(ConfigKey::name)
                .collect(Collectors.toSet());
        return given.keySet().stream()
                .allMatch(name ->
                        open.contains(name) || (operation == Operation.RUN && name.equals(ConfigKey.EPS.name())));
    }

    /** Whether Neo4j may run a query that only a whole evaluation can answer. */
    public boolean allowsWhole() {
        return find(ConfigKey.FALLBACK).equals(Optional.of(ConfigKey.Fallback.EXACT));
    }

    /** The value that the caller gave. */
    @SuppressWarnings("unchecked") // Each value was read by its own key's range.
    public <T> Optional<T> find(ConfigKey<T> key) {
        return Optional.ofNullable((T) given.get(key.name()));
    }

    /** The given value or the default, of a key that has a fixed one. */
    public <T> T get(ConfigKey<T> key) {
        return find(key).orElseGet(() -> Objects.requireNonNull(key.fallback(), key.name()));
    }

    public Operation operation() {
        return operation;
    }

    public long seed() {
        return find(ConfigKey.RANDOM_SEED).orElse(drawnSeed);
    }

    public Closeness closeness() {
        return find(ConfigKey.CLOSENESS).orElse(operation == Operation.TEST ? Closeness.NODES : Closeness.EDITS);
    }

    public OptionalLong maxDegree() {
        return find(ConfigKey.MAX_DEGREE).map(OptionalLong::of).orElse(OptionalLong.empty());
    }

    public boolean skipsHubs() {
        return maxDegree().isPresent() && get(ConfigKey.ON_HUB) == ConfigKey.OnHub.SKIP;
    }

    /** The graph as {@code maxDegree} and {@code onHub} show it. Closing it closes the one given. */
    public Graph bound(Graph graph) {
        return maxDegree().isPresent()
                ? new BoundedDegreeGraph(graph, maxDegree().getAsLong(), skipsHubs())
                : graph;
    }

    public Optional<Double> relativeError() {
        return find(ConfigKey.RELATIVE_ERROR)
                .or(() -> find(ConfigKey.LAMBDA).isPresent() ? Optional.empty() : Optional.of(DEFAULT_RELATIVE_ERROR));
    }

    public double typesLambda() {
        return find(ConfigKey.LAMBDA).orElse(DEFAULT_TYPES_LAMBDA);
    }

    public long maxProbes(long nodes) {
        return find(ConfigKey.MAX_PROBES).orElse(Math.max(nodes, LEAST_DEFAULT_PROBES));
    }

    /** 0 for none. */
    public long timeLimitMs() {
        return find(ConfigKey.TIME_LIMIT_MS).orElse(0L);
    }

    /** For random reads. Threads that wait for the disk need no core, and the disk serves many reads at once. */
    public int concurrency(Graph graph) {
        return find(ConfigKey.CONCURRENCY).isEmpty() && graph.exceedsCache() ? Workers.READS_IN_FLIGHT : concurrency();
    }

    public int concurrency() {
        return find(ConfigKey.CONCURRENCY)
                .map(Long::intValue)
                .orElseGet(() ->
                        Math.min(MOST_DEFAULT_THREADS, Runtime.getRuntime().availableProcessors()));
    }

    public Partition partition() {
        return new Partition(get(ConfigKey.PARTITION), get(ConfigKey.PARTITIONS));
    }

    public View view() {
        return new View(
                find(ConfigKey.LABELS).orElse(null),
                find(ConfigKey.RELATIONSHIP_TYPES).orElse(List.of()),
                get(ConfigKey.DIRECTED));
    }
}
