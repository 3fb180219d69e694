package approx.types;

import approx.call.Caches;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.Guard;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;

/** Parsed type strings, as {@code approx.sphere} is given one for every row. A type belongs to no database. */
public final class TypeCache {
    /** Bounds the heap of a type and its key, for each character. */
    private static final int BYTES_PER_CHARACTER = 24;

    private final Cache<String, NeighbourhoodType> types = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Caches.MOST_BYTES / BYTES_PER_CHARACTER)
            .<String, NeighbourhoodType>weigher((text, type) -> text.length())
            .build();

    /** Parses outside the cache, so that a slow call blocks no other. */
    public NeighbourhoodType parse(String text, Guard guard) {
        NeighbourhoodType type = types.getIfPresent(text);
        if (type == null) {
            type = NeighbourhoodType.parse(text, guard);
            types.put(text, type);
        }
        return type;
    }
}
