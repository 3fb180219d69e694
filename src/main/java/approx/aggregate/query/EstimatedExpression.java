package approx.aggregate.query;

import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Arithmetic on aggregates. Neo4j computes its value from the estimates; this computes its bounds from theirs. */
sealed interface EstimatedExpression {
    /** The bounds of the aggregates and the operands in one row. */
    record Leaves(IntFunction<Bounds> aggregates, Function<String, Bounds> operands) {}

    Bounds bounds(Leaves leaves);

    /** The aggregate that orders the groups as this does. */
    default OptionalInt risesWith() {
        return OptionalInt.empty();
    }

    /** Adds the aggregates that must not be 0 for this to be a divisor. False if it could be 0 all the same. */
    default boolean addFactors(Set<Integer> aggregates) {
        return true;
    }

    record OfAggregate(int index) implements EstimatedExpression {
        @Override
        public Bounds bounds(Leaves leaves) {
            return leaves.aggregates().apply(index);
        }

        @Override
        public OptionalInt risesWith() {
            return OptionalInt.of(index);
        }

        @Override
        public boolean addFactors(Set<Integer> aggregates) {
            aggregates.add(index);
            return true;
        }
    }

    record Constant(Bounds value) implements EstimatedExpression {
        @Override
        public Bounds bounds(Leaves leaves) {
            return value;
        }
    }

    /** Any expression without estimates, which the tail carries along in a variable of ours. */
    record Operand(String variable) implements EstimatedExpression {
        @Override
        public Bounds bounds(Leaves leaves) {
            return leaves.operands().apply(variable);
        }
    }

    /** Named as the grammar's tokens are. */
    enum Sign {
        PLUS,
        MINUS,
        TIMES,
        DIVIDE
    }

    record Operation(EstimatedExpression left, Sign sign, EstimatedExpression right) implements EstimatedExpression {
        @Override
        public Bounds bounds(Leaves leaves) {
            Bounds first = left.bounds(leaves);
            Bounds second = right.bounds(leaves);
            return switch (sign) {
                case PLUS -> first.with(second, Double::sum);
                case MINUS -> first.with(second, (one, other) -> one - other);
                case TIMES -> first.with(second, (one, other) -> one * other);
                case DIVIDE -> first.dividedBy(second);
            };
        }

        @Override
        public OptionalInt risesWith() {
            if (sign == Sign.TIMES && isPositive(left)) {
                return right.risesWith();
            }
            return (sign == Sign.TIMES || sign == Sign.DIVIDE) && isPositive(right)
                    ? left.risesWith()
                    : OptionalInt.empty();
        }

        private static boolean isPositive(EstimatedExpression expression) {
            return expression instanceof Constant constant && constant.value().lower() > 0;
        }

        @Override
        public boolean addFactors(Set<Integer> aggregates) {
            return (sign == Sign.PLUS || sign == Sign.TIMES)
                    && left.addFactors(aggregates)
                    && right.addFactors(aggregates);
        }
    }

    /** Cypher's functions of a number that have bounds. */
    enum NumberFunction {
        TOFLOAT,
        TOINTEGER,
        ROUND,
        FLOOR,
        CEIL,
        ABS,
        SQRT,
        EXP,
        LOG,
        LOG10
    }

    /** @param digits those of a rounding */
    record Applied(NumberFunction function, EstimatedExpression argument, double digits)
            implements EstimatedExpression {
        @Override
        public Bounds bounds(Leaves leaves) {
            Bounds inner = argument.bounds(leaves);
            return switch (function) {
                case TOFLOAT -> inner.through(number -> number, false);
                case TOINTEGER -> inner.through(Bounds::truncate, true);
                case ROUND -> inner.rounded(digits);
                case FLOOR -> inner.through(Math::floor, false);
                case CEIL -> inner.through(Math::ceil, false);
                case ABS -> inner.absolute();
                case SQRT -> inner.through(Math::sqrt, false);
                case EXP -> inner.through(Math::exp, false);
                case LOG -> inner.through(Math::log, false);
                case LOG10 -> inner.through(Math::log10, false);
            };
        }

        @Override
        public OptionalInt risesWith() {
            return function == NumberFunction.ABS ? OptionalInt.empty() : argument.risesWith();
        }

        @Override
        public boolean addFactors(Set<Integer> aggregates) {
            return function == NumberFunction.TOFLOAT && argument.addFactors(aggregates);
        }
    }
}
