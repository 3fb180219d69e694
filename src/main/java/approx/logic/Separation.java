package approx.logic;

import static approx.logic.Formulas.and;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites a formula about two groups of variables that are far apart into a Boolean combination of formulas about
 * one group each, and finds out how far is far enough. An atom that ties the groups is false. A quantified variable
 * joins the group that it is tied to.
 */
final class Separation {
    private final CaseSplits caseSplits;
    private int radius = -1;

    Separation(CaseSplits caseSplits) {
        this.caseSplits = caseSplits;
    }

    /** The rewriting holds where the groups' centres are further apart than this; -1 if it holds everywhere. */
    int radius() {
        return radius;
    }

    /** Each map bounds the distance from a group's variables to the group's centres. */
    Formula separate(Formula formula, Map<Var, Integer> one, Map<Var, Integer> other) {
        return Skeleton.mapLeaves(formula, leaf -> {
            Set<Var> free = FormulaTraversal.free(leaf);
            if (Collections.disjoint(free, one.keySet()) || Collections.disjoint(free, other.keySet())) {
                return leaf;
            }
            if (joins(Locality.reach(leaf, one), other)) {
                return Formula.FALSE;
            }
            if (leaf instanceof Formula.AtLeast atLeast) {
                return quantifier(atLeast.count(), atLeast.variables(), atLeast.body(), one, other);
            }
            throw new InseparableException();
        });
    }

    /** Whether a variable is near both groups. If so, the radius grows until none can be. */
    private boolean joins(Map<Var, Integer> one, Map<Var, Integer> other) {
        int shortest = one.entrySet().stream()
                .filter(entry -> other.containsKey(entry.getKey()))
                .mapToInt(entry -> Locality.bounded((long) entry.getValue() + other.getOrDefault(entry.getKey(), 0)))
                .min()
                .orElse(-1);
        radius = Math.max(radius, shortest);
        return shortest >= 0;
    }

    private Formula quantifier(
            long count, List<Var> variables, Formula body, Map<Var, Integer> one, Map<Var, Integer> other) {
        Map<Var, Integer> withOne = Locality.reach(body, one);
        Map<Var, Integer> withOther = Locality.reach(body, other);
        if (body.equals(Formula.FALSE) || joins(withOne, withOther)) {
            return Formula.FALSE;
        }
        if (withOne.keySet().containsAll(variables)) {
            return inGroup(count, variables, body, withOne, other);
        }
        if (withOther.keySet().containsAll(variables)) {
            return inGroup(count, variables, body, withOther, one);
        }
        for (Var variable : variables) {
            if (!withOne.containsKey(variable) && !withOther.containsKey(variable)) {
                return inEitherGroup(count, variables, body, variable, one, other);
            }
        }
        List<Var> inner = variables.stream().filter(withOther::containsKey).toList();
        return caseSplits.nest(
                count,
                variables,
                inner,
                body,
                (tuples, some, part) -> some.equals(inner)
                        ? Formulas.atLeast(tuples, some, part)
                        : quantifier(tuples, some, part, one, other));
    }

    private Formula inGroup(
            long count, List<Var> variables, Formula body, Map<Var, Integer> own, Map<Var, Integer> foreign) {
        return caseSplits.lift(
                separate(body, own, foreign),
                leaf -> !Collections.disjoint(FormulaTraversal.free(leaf), foreign.keySet()),
                rest -> Formulas.atLeast(count, variables, stillTied(variables, rest, own)));
    }

    /** The variable is near one group or near the other, and never both: the two counts add up. */
    private Formula inEitherGroup(
            long count,
            List<Var> variables,
            Formula body,
            Var variable,
            Map<Var, Integer> one,
            Map<Var, Integer> other) {
        List<Var> outside = Locality.outside(variables, body);
        Integer distance = Locality.reach(body, Locality.at(outside)).get(variable);
        if (distance == null) {
            throw new InseparableException();
        }
        List<Var> ofOne = outside.stream().filter(one::containsKey).toList();
        List<Var> ofOther = outside.stream().filter(other::containsKey).toList();
        radius = Math.max(
                radius,
                Locality.bounded(2L * distance + Locality.deepest(ofOne, one) + Locality.deepest(ofOther, other)));
        Formula nearOne = and(CaseSplits.near(ofOne, variable, distance), body);
        Formula nearOther = and(CaseSplits.near(ofOther, variable, distance), body);
        return caseSplits.sum(
                count,
                share -> quantifier(share, variables, nearOne, one, other),
                share -> quantifier(share, variables, nearOther, one, other));
    }

    /** The rewriting took the variables' depths for granted, so the new body has to force them too. */
    static Formula stillTied(List<Var> variables, Formula body, Map<Var, Integer> depths) {
        Map<Var, Integer> outside = new HashMap<>(depths);
        variables.forEach(outside::remove);
        Map<Var, Integer> forced = Locality.reach(body, outside);
        for (Var variable : variables) {
            if (forced.getOrDefault(variable, Integer.MAX_VALUE) > depths.getOrDefault(variable, 0)) {
                throw new InseparableException();
            }
        }
        return body;
    }
}
