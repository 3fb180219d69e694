package approx.plan;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.logic.Var;
import approx.value.Comparison;
import approx.value.Identity;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * A conjunct that compares a property or the id of a variable with a term that does not use that variable: what an
 * index can answer.
 *
 * @param subject a {@link Term.Property}, or an {@link Identity} applied to the variable
 */
public record PropertyTest(Term subject, Comparison comparison, Term operand) {
    public static @Nullable PropertyTest of(Formula conjunct, Var variable) {
        if (!(conjunct instanceof Formula.Test test)
                || !(test.term() instanceof Term.Apply apply)
                || !(apply.operator() instanceof Comparison comparison)
                || comparison == Comparison.NOT_EQUAL) {
            return null;
        }
        Term left = apply.arguments().get(0);
        Term right = apply.arguments().get(1);
        if (isSubject(left, variable) && !FormulaTraversal.free(right).contains(variable)) {
            return new PropertyTest(left, comparison, right);
        }
        Comparison mirrored = mirror(comparison);
        return mirrored != null
                        && isSubject(right, variable)
                        && !FormulaTraversal.free(left).contains(variable)
                ? new PropertyTest(right, mirrored, left)
                : null;
    }

    public boolean isEquality() {
        return comparison == Comparison.EQUAL || comparison == Comparison.IN;
    }

    /** Whether some conjunct is one that an index on a property of the variable may narrow it by. */
    public static boolean narrows(Collection<Formula> conjuncts, Var variable) {
        return conjuncts.stream().anyMatch(it -> of(it, variable) != null || SpatialTest.of(it, variable) != null);
    }

    /** Whether the term is a property or the id of the variable. */
    public static boolean isSubject(Term term, Var variable) {
        if (term instanceof Term.Property property) {
            return property.entity().equals(variable);
        }
        return term instanceof Term.Apply apply
                && apply.operator() instanceof Identity
                && apply.arguments().get(0).equals(new Term.Variable(variable));
    }

    private static @Nullable Comparison mirror(Comparison comparison) {
        return switch (comparison) {
            case EQUAL -> Comparison.EQUAL;
            case LESS -> Comparison.GREATER;
            case LESS_OR_EQUAL -> Comparison.GREATER_OR_EQUAL;
            case GREATER -> Comparison.LESS;
            case GREATER_OR_EQUAL -> Comparison.LESS_OR_EQUAL;
            default -> null;
        };
    }

    /** Whether the conjunct equates a property of a node variable with one of a bound variable. */
    public static boolean joins(Formula conjunct, Var variable, Collection<Var> bound) {
        PropertyTest test = variable.isNode() ? of(conjunct, variable) : null;
        return test != null
                && test.comparison() == Comparison.EQUAL
                && test.subject() instanceof Term.Property
                && test.operand() instanceof Term.Property operand
                && bound.contains(operand.entity());
    }
}
