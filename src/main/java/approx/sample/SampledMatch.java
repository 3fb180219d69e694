package approx.sample;

import java.util.Arrays;

/** An answer by its part and its ids. Two are equal if they are the same match. */
@SuppressWarnings("ArrayRecordComponent")
record SampledMatch(int part, long[] ids) {
    private static final int OVERHEAD_BYTES = 120;

    long bytes() {
        return OVERHEAD_BYTES + (long) Long.BYTES * ids.length;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SampledMatch match && part == match.part && Arrays.equals(ids, match.ids);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(ids) + part;
    }
}
