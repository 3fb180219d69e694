package approx.benchmark;

import approx.harness.Terminal;
import java.util.OptionalLong;

/**
 * What a peer made of one statement.
 *
 * @param count empty if it was stopped
 * @param remark on how the time was taken, or empty
 */
record PeerTime(String peer, double millis, OptionalLong count, String remark) implements Timing {
    static final String OUT_OF_MEMORY = "out of memory";

    @Override
    public boolean isLowerBound() {
        return count.isEmpty();
    }

    /** One that was stopped sooner than the other ended may be the faster. One that ran out of memory never ends. */
    PeerTime orFaster(PeerTime other) {
        boolean ends = !remark.equals(OUT_OF_MEMORY);
        if (ends == other.remark.equals(OUT_OF_MEMORY)) {
            return ends ? this : other;
        }
        return other.millis < millis ? other : this;
    }

    void agree(long truth) {
        count.ifPresent(counted -> Scorecard.agree(peer + "'s count and the true one", counted, truth));
    }

    @Override
    public String toString() {
        return (isLowerBound() ? "over " : "")
                + Terminal.duration(millis)
                + (remark.isEmpty() ? "" : " (" + remark + ")");
    }
}
