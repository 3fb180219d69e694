package approx.tester.certificate;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Population;
import approx.logic.Skeleton;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.tester.evidence.FormulaShape;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A label or a property: what one edit can take from a node. */
record LabelOrProperty(String name, boolean isLabel) {
    /** The labels and properties without which no node leads a member. */
    static List<LabelOrProperty> neededBy(Population population, Guard guard) {
        return FormulaShape.required(population.body()).stream()
                .filter(conjunct -> FormulaTraversal.free(conjunct).equals(Set.of(population.leader())))
                .flatMap(conjunct -> neededBy(conjunct, guard).stream())
                .toList();
    }

    /** The label or property that a condition on one node reads, if it reads no other and is false without it. */
    private static Optional<LabelOrProperty> neededBy(Formula condition, Guard guard) {
        if (condition instanceof Formula.HasLabel label) {
            return Optional.of(new LabelOrProperty(label.label(), true));
        }
        Formula test = condition instanceof Formula.Not not ? not.operand() : condition;
        List<Var> variables = List.copyOf(FormulaTraversal.free(test));
        boolean needed = readsOnlyProperties(test)
                && variables.size() == 1
                && variables.get(0).isNode()
                && keys(test).size() == 1
                && !Blanking.isLedByBlank(new Population(variables, condition), guard);
        return needed
                ? keys(test).stream()
                        .map(key -> new LabelOrProperty(key, false))
                        .findFirst()
                : Optional.empty();
    }

    private static boolean readsOnlyProperties(Formula formula) {
        return FormulaShape.isPlainTest(formula) && FormulaShape.holdsForCopies(formula);
    }

    private static Set<String> keys(Formula test) {
        return FormulaShape.terms(test).stream()
                .filter(Term.Property.class::isInstance)
                .map(term -> ((Term.Property) term).key())
                .collect(Collectors.toSet());
    }

    /** Whether taking it off some node can make the formula true. */
    boolean lossMaySatisfy(Formula formula, Guard guard) {
        return lossMayGive(true, formula, guard);
    }

    private boolean lossMayGive(boolean value, Formula formula, Guard guard) {
        if (formula instanceof Formula.HasLabel label) {
            return isLabel && !value && label.label().equals(name);
        }
        if (formula instanceof Formula.Sphere sphere) {
            List<String> seen = sphere.type().view().labels();
            return isLabel && (seen == null || seen.contains(name));
        }
        if (formula instanceof Formula.Test) {
            return !readsOnlyProperties(formula)
                    || (!isLabel
                            && keys(formula).contains(name)
                            && neededBy(value ? formula : new Formula.Not(formula), guard)
                                    .isEmpty());
        }
        if (formula instanceof Formula.AtLeast some) {
            return lossMayGive(value, some.body(), guard);
        }
        boolean ofOperands = value != (formula instanceof Formula.Not);
        return Skeleton.operands(formula).stream().anyMatch(operand -> lossMayGive(ofOperands, operand, guard));
    }
}
