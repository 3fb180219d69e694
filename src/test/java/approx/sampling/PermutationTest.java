package approx.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PermutationTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 63, 64, 65, 1000, 4097})
    void visitsEachValueOnce(long size) {
        Permutation permutation = new Permutation(size, size);
        assertThat(LongStream.range(0, size).map(permutation::at).sorted().toArray())
                .isEqualTo(LongStream.range(0, size).toArray());
    }

    @Test
    void theFirstTwoValuesAreUniformOverSeeds() {
        long[] pairs = new long[100];
        for (int seed = 0; seed < 18_000; seed++) {
            Permutation permutation = new Permutation(10, seed);
            pairs[(int) (10 * permutation.at(0) + permutation.at(1))]++;
        }
        double chiSquare = Arrays.stream(pairs)
                .filter(count -> count > 0)
                .mapToDouble(count -> (count - 200.0) * (count - 200.0) / 200)
                .sum();
        assertThat(Arrays.stream(pairs).filter(count -> count > 0)).hasSize(90);
        // 89 degrees of freedom: mean 89, standard deviation 13.3, and 136 is passed once in 1,000 times.
        assertThat(chiSquare).isLessThan(136);
    }

    @Test
    void coversSeveralGridsOfDifferentShapes() {
        CandidateOrder order = new CandidateOrder(
                List.of(new long[] {3, 4}, new long[] {0}, new long[] {}, new long[] {5}), OptionalLong.of(1));
        Set<String> cells = new HashSet<>();
        for (long position = 0; position < order.positions(); position++) {
            long[] coordinates = new long[2];
            cells.add(order.locate(position, coordinates) + Arrays.toString(coordinates));
        }
        assertThat(cells).hasSize(18).contains("0[2, 3]", "2[0, 0]", "3[4, 0]");
    }

    @Test
    void spreadsOverMoreThanTwoToTheSixtyFourCells() {
        long side = 10_000_000;
        CandidateOrder order = new CandidateOrder(List.of(new long[] {side, side, side}), OptionalLong.of(7));
        Set<String> cells = new HashSet<>();
        double[] means = new double[3];
        long[] coordinates = new long[3];
        for (int position = 0; position < 10_000; position++) {
            order.locate(position, coordinates);
            cells.add(Arrays.toString(coordinates));
            Arrays.setAll(means, axis -> means[axis] + coordinates[axis] / 1e4 / side);
        }
        assertThat(cells).hasSize(10_000);
        // The mean of 10,000 uniform values has a standard deviation of 0.0029; this allows four.
        assertThat(Arrays.stream(means)).allMatch(mean -> Math.abs(mean - 0.5) < 0.0116);
    }
}
