package approx.enumerate;

import approx.call.Caches;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.candidate.Partition;
import approx.oracle.ApproxException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a page starts: as the config says, or as the cursor in {@code after} remembers.
 *
 * @param after null on the first page
 */
record StreamStart(
        Config config,
        Caches.Bound source,
        @Nullable StreamCursor after,
        long seed,
        boolean shuffled,
        Partition partition) {
    /** @param limited whether the query ends with LIMIT */
    static StreamStart of(Config config, Caches.Bound source, boolean limited) {
        StreamCursor after =
                config.find(ConfigKey.AFTER).map(StreamCursor::parse).orElse(null);
        StreamStart start = after == null
                ? new StreamStart(
                        config,
                        source,
                        null,
                        config.seed(),
                        config.get(ConfigKey.ORDER) == ConfigKey.Order.SHUFFLED,
                        config.partition())
                : new StreamStart(
                        config,
                        source,
                        after,
                        after.stream().seed(),
                        after.stream().shuffled(),
                        after.stream().partition());
        if (after != null) {
            start.check(after.stream());
        }
        if (limited && (after != null || start.partition.count() > 1)) {
            throw new ApproxException("LIMIT in the query cannot go with after or partitions, as each page or part"
                    + " would apply it again. Move it behind the call: CALL approx.enumerate(...) YIELD ... LIMIT k.");
        }
        return start;
    }

    StreamCursor.StreamIdentity identity(BitSet rejected, List<List<StreamCursor.PinnedAxis>> pins) {
        return new StreamCursor.StreamIdentity(
                databaseDigest(), queryDigest(), seed, shuffled, partition, rejected, pins);
    }

    private long databaseDigest() {
        return StreamCursor.digest(source.text().database().toString());
    }

    private long queryDigest() {
        long skipped = config.skipsHubs() ? config.maxDegree().orElseThrow() : -1;
        return StreamCursor.digest(
                skipped + ":" + source.params() + source.text().query());
    }

    /** A cursor carries the seed, the order and the partition. A caller may repeat them, but not change them. */
    private void check(StreamCursor.StreamIdentity stream) {
        if (stream.database() != databaseDigest()) {
            throw new ApproxException("The cursor in after belongs to another database. Use it on the database that"
                    + " gave it, or drop after to start again.");
        }
        if (stream.query() != queryDigest()) {
            throw StreamCursor.ofAnotherQuery();
        }
        checkUnchanged(ConfigKey.RANDOM_SEED, seed);
        checkUnchanged(ConfigKey.ORDER, shuffled ? ConfigKey.Order.SHUFFLED : ConfigKey.Order.STORE);
        checkUnchanged(ConfigKey.PARTITION, partition.index());
        checkUnchanged(ConfigKey.PARTITIONS, partition.count());
    }

    private <T> void checkUnchanged(ConfigKey<T> key, T pinned) {
        if (!config.find(key).orElse(pinned).equals(pinned)) {
            throw new ApproxException("The cursor in after was made with another " + key.name() + ". Drop " + key.name()
                    + ", which the cursor remembers, or drop after to start again.");
        }
    }
}
