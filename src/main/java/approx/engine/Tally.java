package approx.engine;

import approx.sampling.Interval;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;

/** A count as arithmetic over {@link Leaf} counts, each of which can be made more precise. */
sealed interface Tally permits Leaf, Tally.Known, Tally.Sum, Tally.Product, Tally.Difference {
    /** It holds if those of all leaves do. */
    Interval interval();

    Optional<BigInteger> exact();

    /** The leaf that adds most to the width, or none if the count is exact. */
    Optional<Leaf> weakest();

    record Known(long value) implements Tally {
        @Override
        public Interval interval() {
            return Interval.exactly((double) value);
        }

        @Override
        public Optional<BigInteger> exact() {
            return Optional.of(BigInteger.valueOf(value));
        }

        @Override
        public Optional<Leaf> weakest() {
            return Optional.empty();
        }
    }

    record Sum(List<Tally> terms) implements Tally {
        @Override
        public Interval interval() {
            return terms.stream().map(Tally::interval).reduce(Interval.exactly(0), Interval::plus);
        }

        @Override
        public Optional<BigInteger> exact() {
            return combine(terms, BigInteger.ZERO, BigInteger::add);
        }

        @Override
        public Optional<Leaf> weakest() {
            return weakestOf(terms, Interval::halfWidth);
        }
    }

    record Product(List<Tally> factors) implements Tally {
        @Override
        public Interval interval() {
            return factors.stream().map(Tally::interval).reduce(Interval.exactly(1), Interval::times);
        }

        @Override
        public Optional<BigInteger> exact() {
            Optional<BigInteger> zero = Optional.of(BigInteger.ZERO);
            return factors.stream().map(Tally::exact).anyMatch(zero::equals)
                    ? zero
                    : combine(factors, BigInteger.ONE, BigInteger::multiply);
        }

        @Override
        public Optional<Leaf> weakest() {
            return exact().isPresent()
                    ? Optional.empty()
                    : weakestOf(factors, factor -> factor.halfWidth() / Math.max(factor.estimate(), Double.MIN_NORMAL));
        }
    }

    record Difference(Tally whole, Tally less) implements Tally {
        @Override
        public Interval interval() {
            return whole.interval().minus(less.interval());
        }

        @Override
        public Optional<BigInteger> exact() {
            if (whole.exact().equals(Optional.of(BigInteger.ZERO))) {
                return whole.exact();
            }
            // Concurrent writes can make the two disagree.
            return whole.exact()
                    .flatMap(all -> less.exact().map(some -> all.subtract(some).max(BigInteger.ZERO)));
        }

        @Override
        public Optional<Leaf> weakest() {
            return weakestOf(List.of(whole, less), Interval::halfWidth);
        }
    }

    private static Optional<BigInteger> combine(
            List<Tally> operands, BigInteger neutral, BinaryOperator<BigInteger> operation) {
        Optional<BigInteger> result = Optional.of(neutral);
        for (Tally operand : operands) {
            result = result.flatMap(sofar -> operand.exact().map(value -> operation.apply(sofar, value)));
        }
        return result;
    }

    private static Optional<Leaf> weakestOf(List<Tally> operands, ToDoubleFunction<Interval> weakness) {
        return operands.stream()
                .filter(operand -> operand.exact().isEmpty())
                .max(Comparator.comparingDouble(operand -> weakness.applyAsDouble(operand.interval())))
                .flatMap(Tally::weakest);
    }
}
