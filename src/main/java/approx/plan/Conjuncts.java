package approx.plan;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Direction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What the planner reads off a conjunction. */
public final class Conjuncts {
    private Conjuncts() {}

    public static List<String> labels(Var node, Collection<Formula> conjuncts) {
        List<String> labels = new ArrayList<>();
        for (Formula conjunct : conjuncts) {
            if (conjunct instanceof Formula.HasLabel label && label.node().equals(node)) {
                labels.add(label.label());
            }
        }
        return labels;
    }

    public static Optional<Formula.Edge> edgeOf(Var relationship, Collection<Formula> conjuncts) {
        return conjuncts.stream()
                .filter(it ->
                        it instanceof Formula.Edge edge && edge.relationship().equals(relationship))
                .map(Formula.Edge.class::cast)
                .findFirst();
    }

    public static Direction direction(boolean directed, boolean forward) {
        if (!directed) {
            return Direction.BOTH;
        }
        return forward ? Direction.OUTGOING : Direction.INCOMING;
    }

    /** A formula over the kept variables alone that holds wherever the given one does. */
    public static Formula relax(Formula formula, Set<Var> kept) {
        if (kept.containsAll(FormulaTraversal.free(formula))) {
            return formula;
        }
        if (formula instanceof Formula.And || formula instanceof Formula.Or) {
            return Formulas.mapOperands(formula, operand -> relax(operand, kept));
        }
        if (formula instanceof Formula.AtLeast atLeast) {
            Set<Var> inner = new HashSet<>(kept);
            inner.addAll(atLeast.variables());
            return Formulas.exists(atLeast.variables(), relax(atLeast.body(), inner));
        }
        return Formula.TRUE;
    }
}
