package approx.screening;

import approx.store.StoreState;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The screenings that calls share, each with the state of the store that it saw. */
public final class ScreeningCache {
    private static final int BYTES_PER_ENTRY = 1024;

    private final Cache<Searched, Entry> entries;

    /**
     * What a screening depends on besides the data.
     *
     * @param view the part of the store's state that tells whose graph it is
     * @param hubsAbove the degree above which nodes are skipped
     * @param loaded whether it read from memory, which gives neighbours in another order than the store
     */
    record Searched(
            StoreState view, Set<Integer> types, OptionalLong hubsAbove, ScreeningDepth depth, boolean loaded) {}

    record Entry(StoreState state, Screening screening) {}

    public ScreeningCache(long mostBytes) {
        entries = Caffeine.newBuilder()
                .maximumWeight(mostBytes)
                .<Searched, Entry>weigher((key, entry) ->
                        BYTES_PER_ENTRY + entry.screening().heavy().bytes())
                .expireAfterAccess(Duration.ofHours(1))
                .executor(Runnable::run)
                .build();
    }

    @Nullable
    Entry find(Searched searched) {
        return entries.getIfPresent(searched);
    }

    void put(Searched searched, Entry entry) {
        entries.put(searched, entry);
    }
}
