package approx.count;

import approx.sampling.Interval;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;

/** A count as arithmetic over the counts of parts, each of which can be made more precise. A part is named by its index. */
sealed interface CountExpression {
    /** It holds if those of all parts do. */
    Interval interval(IntFunction<Interval> parts);

    Optional<BigInteger> exact(List<PartCount> parts);

    /** The part that adds most to the width, or none if the count is exact. */
    Optional<PartCount> weakest(List<PartCount> parts);

    /** Shares an error of the whole out among the parts that are not exact. */
    void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share);

    record Known(long value) implements CountExpression {
        @Override
        public Interval interval(IntFunction<Interval> parts) {
            return Interval.exactly((double) value);
        }

        @Override
        public Optional<BigInteger> exact(List<PartCount> parts) {
            return Optional.of(BigInteger.valueOf(value));
        }

        @Override
        public Optional<PartCount> weakest(List<PartCount> parts) {
            return Optional.empty();
        }

        @Override
        public void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share) {}
    }

    record OfPart(int index) implements CountExpression {
        @Override
        public Interval interval(IntFunction<Interval> parts) {
            return parts.apply(index);
        }

        @Override
        public Optional<BigInteger> exact(List<PartCount> parts) {
            OptionalLong exact = parts.get(index).exact();
            return exact.isPresent() ? Optional.of(BigInteger.valueOf(exact.getAsLong())) : Optional.empty();
        }

        @Override
        public Optional<PartCount> weakest(List<PartCount> parts) {
            return Optional.of(parts.get(index)).filter(part -> part.exact().isEmpty());
        }

        @Override
        public void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share) {
            weakest(parts).ifPresent(part -> share.accept(part, error));
        }
    }

    record Sum(List<CountExpression> terms) implements CountExpression {
        @Override
        public Interval interval(IntFunction<Interval> parts) {
            return terms.stream().map(term -> term.interval(parts)).reduce(Interval.exactly(0), Interval::plus);
        }

        @Override
        public Optional<BigInteger> exact(List<PartCount> parts) {
            return combine(terms, parts, BigInteger.ZERO, BigInteger::add);
        }

        @Override
        public Optional<PartCount> weakest(List<PartCount> parts) {
            return weakestOf(terms, parts, Interval::halfWidth);
        }

        @Override
        public void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share) {
            List<CountExpression> open = inexact(terms, parts);
            open.forEach(term -> term.apportion(error / open.size(), parts, share));
        }
    }

    record Product(List<CountExpression> factors) implements CountExpression {
        @Override
        public Interval interval(IntFunction<Interval> parts) {
            return factors.stream().map(factor -> factor.interval(parts)).reduce(Interval.exactly(1), Interval::times);
        }

        @Override
        public Optional<BigInteger> exact(List<PartCount> parts) {
            Optional<BigInteger> zero = Optional.of(BigInteger.ZERO);
            return factors.stream().map(factor -> factor.exact(parts)).anyMatch(zero::equals)
                    ? zero
                    : combine(factors, parts, BigInteger.ONE, BigInteger::multiply);
        }

        @Override
        public Optional<PartCount> weakest(List<PartCount> parts) {
            return exact(parts).isPresent()
                    ? Optional.empty()
                    : weakestOf(
                            factors,
                            parts,
                            factor -> factor.halfWidth() / Math.max(factor.estimate(), Double.MIN_NORMAL));
        }

        @Override
        public void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share) {
            List<CountExpression> open = exact(parts).isPresent() ? List.of() : inexact(factors, parts);
            double product = factors.stream()
                    .mapToDouble(factor -> atLeastOne(factor, parts))
                    .reduce(1, (left, right) -> left * right);
            open.forEach(factor ->
                    factor.apportion(error / open.size() * atLeastOne(factor, parts) / product, parts, share));
        }

        private static double atLeastOne(CountExpression factor, List<PartCount> parts) {
            return Math.max(
                    1, factor.interval(index -> parts.get(index).interval()).estimate());
        }
    }

    record Difference(CountExpression whole, CountExpression less) implements CountExpression {
        @Override
        public Interval interval(IntFunction<Interval> parts) {
            return whole.interval(parts).minus(less.interval(parts));
        }

        @Override
        public Optional<BigInteger> exact(List<PartCount> parts) {
            Optional<BigInteger> all = whole.exact(parts);
            if (all.equals(Optional.of(BigInteger.ZERO))) {
                return all;
            }
            // Concurrent writes can make the two disagree.
            return all.flatMap(
                    value -> less.exact(parts).map(some -> value.subtract(some).max(BigInteger.ZERO)));
        }

        @Override
        public Optional<PartCount> weakest(List<PartCount> parts) {
            return weakestOf(List.of(whole, less), parts, Interval::halfWidth);
        }

        @Override
        public void apportion(double error, List<PartCount> parts, ObjDoubleConsumer<PartCount> share) {
            new Sum(List.of(whole, less)).apportion(error, parts, share);
        }
    }

    private static List<CountExpression> inexact(List<CountExpression> operands, List<PartCount> parts) {
        return operands.stream()
                .filter(operand -> operand.exact(parts).isEmpty())
                .toList();
    }

    private static Optional<BigInteger> combine(
            List<CountExpression> operands,
            List<PartCount> parts,
            BigInteger neutral,
            BinaryOperator<BigInteger> operation) {
        Optional<BigInteger> result = Optional.of(neutral);
        for (CountExpression operand : operands) {
            result = result.flatMap(sofar -> operand.exact(parts).map(value -> operation.apply(sofar, value)));
        }
        return result;
    }

    private static Optional<PartCount> weakestOf(
            List<CountExpression> operands, List<PartCount> parts, ToDoubleFunction<Interval> weakness) {
        return inexact(operands, parts).stream()
                .max(Comparator.comparingDouble(operand -> weakness.applyAsDouble(
                        operand.interval(index -> parts.get(index).interval()))))
                .flatMap(operand -> operand.weakest(parts));
    }
}
