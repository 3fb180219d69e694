package approx.tester.certificate;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.FormulaTraversal;
import approx.logic.Population;
import approx.logic.Skeleton;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.MemberMatcher;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Deletes a violator's relationships, labels and properties. If a pattern is existential and a blank node can stand
 * for none of its variables, every match after that was a match before, and the violator is in none.
 */
record Blanking(double editsPerFreedNode) implements LocalRepair {
    static Optional<LocalRepair> of(List<Global> bounds, GraphSize graphSize, int unary, Guard guard) {
        return bounds.stream().allMatch(bound -> applies(bound.population(), guard))
                ? Optional.of(new Blanking((double) graphSize.degree() + unary))
                : Optional.empty();
    }

    static boolean applies(Population population, Guard guard) {
        return isExistential(population.variables(), population.body(), guard);
    }

    private static boolean isExistential(List<Var> variables, Formula body, Guard guard) {
        return variables.stream().allMatch(variable -> excludesBlank(body, variable, guard))
                && isExistential(body, guard);
    }

    private static boolean isExistential(Formula formula, Guard guard) {
        if (formula instanceof Formula.AtLeast some) {
            return isExistential(some.variables(), some.body(), guard);
        }
        if (formula instanceof Formula.Not not) {
            return isAboutItsVariables(not.operand());
        }
        if (formula instanceof Formula.And || formula instanceof Formula.Or) {
            return Skeleton.operands(formula).stream().allMatch(operand -> isExistential(operand, guard));
        }
        return formula instanceof Formula.Within || isAboutItsVariables(formula);
    }

    /** Whether blanking other nodes leaves the atom's value alone. */
    private static boolean isAboutItsVariables(Formula atom) {
        return atom instanceof Formula.Constant
                || atom instanceof Formula.HasLabel
                || atom instanceof Formula.Edge
                || atom instanceof Formula.Adjacent
                || atom instanceof Formula.Same
                || FormulaShape.isPlainTest(atom);
    }

    private static boolean excludesBlank(Formula formula, Var variable, Guard guard) {
        if (formula instanceof Formula.And and) {
            return and.operands().stream().anyMatch(operand -> excludesBlank(operand, variable, guard));
        }
        if (formula instanceof Formula.Or or) {
            return or.operands().stream().allMatch(operand -> excludesBlank(operand, variable, guard));
        }
        if (formula instanceof Formula.AtLeast some) {
            return excludesBlank(some.body(), variable, guard);
        }
        if (formula instanceof Formula.HasLabel
                || formula instanceof Formula.Edge
                || formula instanceof Formula.Adjacent) {
            return FormulaTraversal.free(formula).contains(variable);
        }
        return formula.equals(Formula.FALSE)
                || (variable.isNode()
                        && FormulaShape.isPlainTest(formula instanceof Formula.Not not ? not.operand() : formula)
                        && FormulaShape.holdsForCopies(formula)
                        && FormulaTraversal.free(formula).equals(Set.of(variable))
                        && !isLedByBlank(new Population(List.of(variable), formula), guard));
    }

    /** Whether a node with no label, property or relationship is a member. */
    static boolean isLedByBlank(Population population, Guard guard) {
        MemoryGraph blank = new MemoryGraph(guard);
        blank.addNode();
        return MemberMatcher.inMadeUpGraph(blank, population).orElse(1) > 0;
    }

    @Override
    public String name() {
        return "blanking";
    }

    @Override
    public double editsPerViolator(int bound) {
        return editsPerFreedNode;
    }

    @Override
    public int reach(boolean freesNodes) {
        return 0;
    }
}
