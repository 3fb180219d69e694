package approx.candidate;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Ties;
import approx.logic.Var;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Answers that fall into the same connected components (Section 6 of the paper). Each has one candidate: the tuple of
 * one leader from each component.
 *
 * @param components groups of the variables that the body ties together
 */
public record Part(List<Var> variables, Formula body, List<List<Var>> components) {
    /** Each part must rule out all earlier ones. Past this many, a disjunction stays a filter on more candidates. */
    private static final int MOST_PARTS = 256;

    /** Parts that share no answer and together have all. An answer belongs to the most connected one that holds. */
    public static List<Part> split(List<Var> variables, Formula body, Guard guard) {
        return split(variables, body, MOST_PARTS, guard);
    }

    public static List<Part> split(List<Var> variables, Formula body, int mostParts, Guard guard) {
        List<Part> overlapping = new ArrayList<>();
        List<Formula> open = new ArrayList<>(List.of(body));
        while (!open.isEmpty()) {
            guard.check();
            Part part = of(variables, open.remove(open.size() - 1));
            List<Formula> cases = part.cases();
            if (cases.size() > 1 && overlapping.size() + open.size() + cases.size() <= mostParts) {
                for (int i = cases.size() - 1; i >= 0; i--) {
                    open.add(cases.get(i));
                }
            } else if (!part.body.equals(Formula.FALSE)) {
                overlapping.add(part);
            }
        }
        overlapping.sort(Comparator.comparingInt(part -> part.components.size()));
        List<Part> parts = new ArrayList<>();
        List<Formula> earlier = new ArrayList<>();
        for (Part part : overlapping) {
            guard.check();
            Formula own = part.without(earlier);
            if (!own.equals(Formula.FALSE)) {
                parts.add(new Part(variables, own, part.components));
            }
            earlier.add(part.body);
        }
        return parts;
    }

    private static Part of(List<Var> variables, Formula body) {
        return new Part(variables, body, Ties.of(body).components(variables));
    }

    private Formula without(List<Formula> earlier) {
        List<Formula> own = Formulas.conjuncts(body);
        List<Formula> conjuncts = new ArrayList<>(own);
        for (Formula other : earlier) {
            conjuncts.add(Formulas.not(Formulas.and(Formulas.conjuncts(other).stream()
                    .filter(conjunct -> !own.contains(conjunct))
                    .toList())));
        }
        return Formulas.and(conjuncts);
    }

    /** The body multiplied out over its first disjunction that spans components. */
    private List<Formula> cases() {
        List<Formula> conjuncts = Formulas.conjuncts(body);
        for (int i = 0; i < conjuncts.size() && components.size() > 1; i++) {
            List<Formula> alternatives = spans(conjuncts.get(i)) ? alternatives(conjuncts.get(i)) : List.of();
            if (alternatives.size() > 1) {
                return substitute(conjuncts, i, alternatives);
            }
        }
        return List.of(body);
    }

    /** "Exists" distributes over "or", which matters where each alternative ties other variables. */
    private static List<Formula> alternatives(Formula formula) {
        if (!(formula instanceof Formula.AtLeast exists) || exists.count() != 1) {
            return Formulas.disjuncts(formula);
        }
        List<Formula> conjuncts = Formulas.conjuncts(exists.body());
        Ties ties = Ties.of(exists.body());
        for (int i = 0; i < conjuncts.size(); i++) {
            boolean loose =
                    ties.components(FormulaTraversal.free(conjuncts.get(i))).size() > 1;
            List<Formula> alternatives = loose ? alternatives(conjuncts.get(i)) : List.of();
            if (alternatives.size() > 1) {
                return substitute(conjuncts, i, alternatives).stream()
                        .map(body -> Formulas.exists(exists.variables(), body))
                        .toList();
            }
        }
        return List.of(formula);
    }

    private static List<Formula> substitute(List<Formula> conjuncts, int index, List<Formula> alternatives) {
        List<Formula> cases = new ArrayList<>();
        for (Formula alternative : alternatives) {
            List<Formula> replaced = new ArrayList<>(conjuncts);
            replaced.set(index, alternative);
            cases.add(Formulas.and(replaced));
        }
        return cases;
    }

    private boolean spans(Formula conjunct) {
        Set<Var> free = FormulaTraversal.free(conjunct);
        return components.size() > 1 && components.stream().noneMatch(component -> component.containsAll(free));
    }

    /** The conditions that relate different components. */
    public Formula crossConditions() {
        return Formulas.and(
                Formulas.conjuncts(body).stream().filter(this::spans).toList());
    }

    /** One component with its own conditions. */
    public Part component(int index) {
        List<Var> own = components.get(index);
        if (components.size() == 1) {
            return this;
        }
        return new Part(own, Formulas.and(within(own)), List.of(own));
    }

    /** The component that has a variable. */
    Part componentOf(Var variable) {
        int index = 0;
        while (!components.get(index).contains(variable)) {
            index++;
        }
        return component(index);
    }

    private List<Formula> within(Collection<Var> component) {
        return Formulas.conjuncts(body).stream()
                .filter(conjunct -> component.containsAll(FormulaTraversal.free(conjunct)))
                .toList();
    }
}
