package approx.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeanBoundTest {
    @ParameterizedTest
    @CsvSource({"true, 0.5", "true, 0.003", "false, 0.5", "false, 0.003", "true, 0.999"})
    void holdsAtEveryLook(boolean strict, double chance) {
        int missed = 0;
        for (int seed = 0; seed < 300; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            MeanBound bound = new MeanBound(0.05, strict);
            boolean held = true;
            for (int look = 0; look < 40; look++) {
                MeanBound.Batch batch = new MeanBound.Batch();
                for (int draw = 0; draw < 100; draw++) {
                    batch.add(random.nextDouble() < chance ? 7 : 0);
                }
                bound.add(batch);
                Interval interval = bound.interval(7);
                held &= interval.lower() <= 7 * chance && 7 * chance <= interval.upper();
            }
            missed += held ? 0 : 1;
        }
        // Of 300 runs at 5%, 15 may miss on average, with a standard deviation of 3.8; this allows three more of those.
        assertThat(missed).isLessThanOrEqualTo(26);
    }

    @Test
    void noHitsIsNoCertainZero() {
        MeanBound bound = new MeanBound(0.01, false);
        MeanBound.Batch batch = new MeanBound.Batch();
        for (int draw = 0; draw < 1000; draw++) {
            batch.add(0);
        }
        bound.add(batch);
        // A mean of ln(200) / 1000 gives no hit in 1,000 draws once in 200 times.
        assertThat(bound.interval(1).upper()).isBetween(Math.log(200) / 1000, 0.007);
        assertThat(bound.interval(1).lower()).isZero();
    }

    @Test
    void aStrictBoundCoversARareDrawOfTheWholeRangeAndPaysForItOnce() {
        MeanBound bound = new MeanBound(0.01, true);
        MeanBound.Batch batch = new MeanBound.Batch();
        for (int draw = 0; draw < 100_000; draw++) {
            batch.add(draw % 10 == 0 ? 1 : 0);
        }
        bound.add(batch);
        // Draws of 1,000 with the chance ln(200) / 100,000 stay unseen once in 200 times, and add this to the mean.
        double unseen = 1000 * Math.log(200) / 100_000;
        assertThat(bound.interval(1000).upper()).isBetween(0.1 + unseen, 0.1 + 1.2 * unseen);
        assertThat(bound.interval(1000).lower()).isBetween(0.095, 0.0976);
    }
}
