package approx.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;

class EnumeratorTest {
    private static final class Space implements Enumerator.Candidates<Long> {
        private final LongPredicate productive;
        private double threshold;
        private double thresholdOnSecondThoughts;
        private long probes;

        Space(LongPredicate productive, double threshold) {
            this.productive = productive;
            this.threshold = threshold;
            this.thresholdOnSecondThoughts = threshold;
        }

        @Override
        public Long probe(long position) {
            probes++;
            return productive.test(position) ? position : null;
        }

        @Override
        public double threshold(boolean aboutToGiveUp) {
            threshold = aboutToGiveUp ? thresholdOnSecondThoughts : threshold;
            return threshold;
        }
    }

    private static List<Long> drain(Enumerator<Long> enumerator) {
        List<Long> found = new ArrayList<>();
        for (Long next = enumerator.next(); next != null; next = enumerator.next()) {
            found.add(next);
        }
        return found;
    }

    @Test
    void theQueueBridgesAGapThatOneStepCouldNot() {
        // A step has 861 probes here, and the gap is 3,000 long.
        Space space = new Space(position -> position % 10 == 0 && (position < 1000 || position > 4000), 0.01);
        Enumerator<Long> enumerator = new Enumerator<>(space, 0, 100_000, 0, 0.01);
        long mostProbes = 0;
        int found = 0;
        for (long before = 0; enumerator.next() != null; before = space.probes) {
            mostProbes = Math.max(mostProbes, space.probes - before);
            found++;
        }
        assertThat(found).isEqualTo(100 + 9599);
        assertThat(mostProbes).isEqualTo(861);
    }

    @Test
    void aRunOfEmptyCandidatesDelaysFewRows() {
        Space space = new Space(position -> Mix.below(Mix.of(1, position), 10) == 0, 0.001);
        Enumerator<Long> enumerator = new Enumerator<>(space, 0, 100_000, 0, 0.01);
        int slow = 0;
        for (long before = 0; enumerator.next() != null; before = space.probes) {
            slow += space.probes - before > 20 ? 1 : 0;
        }
        // One of the 10,000 finds in eight takes over 20 probes. Only the rows that fill the queue may wait for one.
        assertThat(slow).isLessThan(100);
    }

    @Test
    void givesUpOnlyOnceItsPatienceIsSpent() {
        Space space = new Space(position -> position == 4999 || position == 90_000, 0.1);
        Enumerator<Long> enumerator = new Enumerator<>(space, 0, 100_000, 5000, 0.01);
        assertThat(drain(enumerator)).containsExactly(4999L);
        assertThat(enumerator.end()).isEqualTo(Enumerator.End.GAVE_UP);
    }

    @Test
    void goesOnIfTheThresholdFallsAtTheLastMoment() {
        Space space = new Space(position -> position == 90_000, 0.1);
        space.thresholdOnSecondThoughts = 0;
        Enumerator<Long> enumerator = new Enumerator<>(space, 0, 100_000, 0, 0.01);
        assertThat(drain(enumerator)).containsExactly(90_000L);
        assertThat(enumerator.end()).isEqualTo(Enumerator.End.EXHAUSTED);
    }
}
