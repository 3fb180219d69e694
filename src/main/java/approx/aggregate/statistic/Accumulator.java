package approx.aggregate.statistic;

import java.util.Optional;
import org.neo4j.values.AnyValue;

/** The state of one aggregate for all groups, which are numbered from 0. It belongs to one thread. */
public interface Accumulator {
    /**
     * @param draw the same for the rows of one draw, which must come together
     * @param weight the rows of the query that this one stands for, if there were no other draw
     * @param value not null
     */
    void add(int group, long draw, double weight, AnyValue value);

    /** Any group may be asked for, also one without rows. */
    Estimate estimate(int group, Uncertainty uncertainty, Easing easing);

    /** For a count or sum: about the most that one row of an unseen structure adds. */
    default double perUnseenRow() {
        return 1;
    }

    /** The values that it met, if its intervals assume that no other lies far beyond them. */
    default Optional<ValueRange> assumedRange() {
        return Optional.empty();
    }

    /** Whether the sample is large enough to show that the values have no variance to speak of. */
    default boolean hasHeavyTail() {
        return false;
    }
}
