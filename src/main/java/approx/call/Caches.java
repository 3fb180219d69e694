package approx.call;

import approx.oracle.Guard;
import approx.screening.ScreeningCache;
import approx.store.StoreState;
import approx.syntax.Queries;
import approx.syntax.text.ParsedQuery;
import approx.tester.Preprocessing;
import approx.tester.TesterSettings;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Weigher;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * What calls share: parsed and prepared queries, the verdicts on their sentences, and screenings. All is bounded by weight, keyed
 * by database, and refers to no transaction or database.
 *
 * <p>A value is computed outside the cache, so that a slow call blocks no other and each can be stopped by itself.
 */
public final class Caches {
    /** The bound on each of the four caches. */
    public static final long MOST_BYTES = 16L << 20;

    private static final int BYTES_PER_PARSED_CHARACTER = 128;

    private final Cache<Text, ParsedQuery> parsed =
            bounded((text, query) -> BYTES_PER_PARSED_CHARACTER * (text.query().length() + 8));
    private final Cache<Bound, PreparedQuery> prepared = bounded((bound, query) -> sum(bound.weight(), query.weight()));
    private final Cache<Tested, Preprocessing> verdicts =
            bounded((tested, preprocessing) -> sum(tested.query().weight(), preprocessing.weight()));

    private final ScreeningCache screenings = new ScreeningCache(MOST_BYTES);

    public record Text(UUID database, String query) {}

    /** @param params as {@link approx.value.Spelling} spells them */
    public record Bound(Text text, String params) {
        int weight() {
            // A prepared query holds the parameters' values, which take several times their spelling.
            return sum(2L * text.query().length(), 16L * params.length());
        }
    }

    /** @param settings with the seed only if the caller gave one, and without the number of threads */
    record Tested(Bound query, StoreState state, TesterSettings settings, Optional<Long> seed, boolean skipsHubs) {}

    private static int sum(long first, long second) {
        return (int) Math.min(Integer.MAX_VALUE, first + second);
    }

    private static <K, V> Cache<K, V> bounded(Weigher<K, V> weigher) {
        return Caffeine.newBuilder()
                .maximumWeight(MOST_BYTES)
                .weigher(weigher)
                .expireAfterAccess(Duration.ofHours(1))
                .executor(Runnable::run)
                .build();
    }

    ScreeningCache screenings() {
        return screenings;
    }

    ParsedQuery parsed(Text text, Guard guard) {
        return get(parsed, text, () -> Queries.parse(text.query(), guard));
    }

    PreparedQuery prepared(Bound bound, Supplier<PreparedQuery> prepare) {
        return get(prepared, bound, prepare);
    }

    /** A commit during the test changes the state, so what is stored under the old one is never asked for again. */
    Preprocessing verdicts(Tested tested, Supplier<Preprocessing> test) {
        return tested.state().settled() ? get(verdicts, tested, test) : test.get();
    }

    private static <K, V> V get(Cache<K, V> cache, K key, Supplier<V> compute) {
        V value = cache.getIfPresent(key);
        if (value == null) {
            value = compute.get();
            cache.put(key, value);
        }
        return value;
    }

    /** The weight of all that is cached. */
    public long weight() {
        return weight(parsed) + weight(prepared) + weight(verdicts);
    }

    private static long weight(Cache<?, ?> cache) {
        cache.cleanUp();
        return cache.policy().eviction().orElseThrow().weightedSize().orElse(0);
    }
}
