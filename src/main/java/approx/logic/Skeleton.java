package approx.logic;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A formula seen as a Boolean combination of its leaves: atoms and whole quantifiers. */
public final class Skeleton {
    private Skeleton() {}

    /** The operands of a connective; none for a leaf. */
    public static List<Formula> operands(Formula formula) {
        if (formula instanceof Formula.Not not) {
            return List.of(not.operand());
        }
        if (formula instanceof Formula.And and) {
            return and.operands();
        }
        return formula instanceof Formula.Or or ? or.operands() : List.of();
    }

    /** The leaves, each with its negation if it has one. */
    static Stream<Formula> signedLeaves(Formula formula) {
        return formula instanceof Formula.And || formula instanceof Formula.Or
                ? operands(formula).stream().flatMap(Skeleton::signedLeaves)
                : Stream.of(formula);
    }

    static Formula unsigned(Formula leaf) {
        return leaf instanceof Formula.Not not ? not.operand() : leaf;
    }

    public static Formula mapLeaves(Formula formula, UnaryOperator<Formula> rewrite) {
        return operands(formula).isEmpty()
                ? rewrite.apply(formula)
                : Formulas.mapOperands(formula, operand -> mapLeaves(operand, rewrite));
    }
}
