package approx.tester.stars;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What some nodes bring to a graph, as a vector: for each common type of relationship, its ends of one side less those
 * of the other, and last the number of nodes. A relationship adds up to nothing, so the ends that count are open.
 */
public final class Balance {
    private final long[] entries;

    Balance(long[] entries) {
        this.entries = entries;
    }

    int size() {
        return entries.length;
    }

    long get(int column) {
        return entries[column];
    }

    public Balance plus(long times, Balance other) {
        long[] sum = entries.clone();
        Arrays.setAll(sum, i -> Math.addExact(sum[i], Math.multiplyExact(times, other.entries[i])));
        return new Balance(sum);
    }

    Balance negated() {
        return plus(-2, this);
    }

    long length() {
        long length = 0;
        for (long entry : entries) {
            length += Math.abs(entry);
        }
        return length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Balance balance && Arrays.equals(entries, balance.entries);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(entries);
    }

    @Override
    public String toString() {
        return Arrays.toString(entries);
    }
}
