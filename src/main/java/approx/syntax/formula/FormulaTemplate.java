package approx.syntax.formula;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.value.Comparison;
import java.util.function.Function;
import java.util.function.LongFunction;

/**
 * A part of a formula that still waits for its parameters.
 *
 * @param size its number of atoms when written out, which {@code <->} and {@code exists=} double
 */
record FormulaTemplate(long size, Function<FormulaArguments, Formula> builder) {
    static FormulaTemplate of(Formula atom) {
        return new FormulaTemplate(1, arguments -> atom);
    }

    Formula fill(FormulaArguments arguments) {
        arguments.guard().check();
        return builder.apply(arguments);
    }

    FormulaTemplate negated() {
        return new FormulaTemplate(size, arguments -> Formulas.not(fill(arguments)));
    }

    /** Compares a whole quantity with a bound, given the formula for "the quantity is at least k". */
    static Formula compare(LongFunction<Formula> atLeast, Comparison comparison, long bound) {
        return switch (comparison) {
            case GREATER_OR_EQUAL -> atLeast.apply(bound);
            case GREATER -> atLeast.apply(bound + 1);
            case LESS -> Formulas.not(atLeast.apply(bound));
            case LESS_OR_EQUAL -> Formulas.not(atLeast.apply(bound + 1));
            case EQUAL -> Formulas.and(atLeast.apply(bound), Formulas.not(atLeast.apply(bound + 1)));
            case NOT_EQUAL -> Formulas.not(compare(atLeast, Comparison.EQUAL, bound));
            default -> throw new IllegalArgumentException("Not an order comparison: " + comparison);
        };
    }
}
