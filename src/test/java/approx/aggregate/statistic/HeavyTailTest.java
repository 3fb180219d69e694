package approx.aggregate.statistic;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Guard;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.values.storable.Values;

/** Sums of skewed values, from far fewer draws than there are values, so that most of a tail goes unseen. */
class HeavyTailTest {
    private static final int VALUES = 1_000_000;
    private static final int DRAWS = 5000;
    private static final int RUNS = 100;

    /** An interval may miss once in 100 runs, so 3 misses pass. A light tail must still be bounded in most runs. */
    @ParameterizedTest
    @CsvSource({
        "Pareto, 1.1, 0",
        "Pareto, 1.5, 0",
        "Pareto, 2.2, 0",
        "Pareto, 4, 0",
        "Pareto, 8, 90",
        "log-normal, 0.7, 90",
        "log-normal, 1.5, 0",
        "log-normal, 3, 0",
        "Pareto far from 0, 1.2, 0",
        "negative Pareto, 1.5, 0"
    })
    void anIntervalHoldsOrIsUnbounded(String law, double shape, int leastBounded) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = new double[VALUES];
        Arrays.setAll(values, index -> value(law, shape, random));
        double truth = Arrays.stream(values).sum();
        Uncertainty uncertainty = new Uncertainty(DRAWS, 1, VALUES, 0, Math.log(2 / 0.01), false);
        int held = 0;
        int bounded = 0;
        for (int run = 0; run < RUNS; run++) {
            Accumulator sum = new Aggregate("x", AggregateFunction.SUM, 0, Optional.empty(), false)
                    .accumulator(new Memory(Guard.NONE));
            for (int draw = 0; draw < DRAWS; draw++) {
                sum.add(0, draw, VALUES, Values.doubleValue(values[random.nextInt(VALUES)]));
            }
            Estimate estimate = sum.estimate(0, uncertainty, Easing.NONE);
            held += estimate.lower() <= truth && truth <= estimate.upper() ? 1 : 0;
            bounded += Double.isFinite(estimate.error()) ? 1 : 0;
        }
        assertThat(held).isGreaterThanOrEqualTo(97);
        assertThat(bounded).isGreaterThanOrEqualTo(leastBounded);
    }

    private static double value(String law, double shape, SplittableRandom random) {
        double pareto = Math.pow(1 - random.nextDouble(), -1 / shape);
        return switch (law) {
            case "Pareto" -> pareto;
            case "Pareto far from 0" -> 1e9 + pareto;
            case "negative Pareto" -> -pareto;
            default -> Math.exp(shape * random.nextGaussian());
        };
    }
}
