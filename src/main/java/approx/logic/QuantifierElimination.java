package approx.logic;

import static approx.logic.Formulas.and;
import static approx.logic.Formulas.not;
import static approx.logic.Formulas.or;

import approx.logic.Formula.Global;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * Rewrites one quantifier into a Boolean combination of tied quantifiers and {@link Global} atoms (Lemma 3.2). Its
 * body is such a combination already. Witnesses near the free variables are counted locally, and the far ones are a
 * population, because what they satisfy no longer depends on those variables.
 */
final class QuantifierElimination {
    private final CaseSplits caseSplits;

    QuantifierElimination(Guard guard) {
        this.caseSplits = new CaseSplits(guard);
    }

    /** Throws {@link InseparableException} where there is no such form of a fair size. */
    Formula quantify(long count, List<Var> variables, Formula body) {
        if (body.equals(Formula.FALSE)) {
            return body;
        }
        if (Locality.isTied(variables, body)) {
            return tied(count, variables, body);
        }
        if (count == 1 && body instanceof Formula.Or either) {
            return caseSplits.paid(or(either.operands().stream()
                    .map(operand -> quantify(1, variables, operand))
                    .toList()));
        }
        Map<Var, Integer> tied = Locality.reach(body, Locality.at(Locality.outside(variables, body)));
        List<List<Var>> loose = Ties.of(body)
                .components(
                        variables.stream().filter(it -> !tied.containsKey(it)).toList());
        List<Var> last = loose.get(loose.size() - 1);
        if (last.size() < variables.size()) {
            return caseSplits.nest(count, variables, last, body, this::quantify);
        }
        return CaseSplits.narrow(
                variables,
                body,
                own -> caseSplits.lift(own, leaf -> isForeignAtom(leaf, variables), rest -> loose(count, last, rest)));
    }

    /** Keeps the quantifier for exact evaluation, and only moves the sentences in its body out. */
    Formula keep(long count, List<Var> variables, Formula body) {
        return caseSplits.lift(body, Global.class::isInstance, rest -> whole(count, variables, rest));
    }

    /** The quantifier as it is. A closed one with a node to lead it becomes an atom, so that it is evaluated once. */
    static Formula whole(long count, List<Var> variables, Formula body) {
        return Locality.outside(variables, body).isEmpty() && variables.stream().anyMatch(Var::isNode)
                ? sentence(population(variables, body), count)
                : Formulas.atLeast(count, variables, body);
    }

    private static boolean isForeignAtom(Formula leaf, List<Var> variables) {
        return leaf instanceof Global global && Collections.disjoint(global.anchors(), variables);
    }

    private Formula tied(long count, List<Var> variables, Formula body) {
        List<Var> outside = Locality.outside(variables, body);
        Map<Var, Integer> depths = Locality.reach(body, Locality.at(outside));
        return caseSplits.lift(
                anchorAt(outside, body, depths),
                Global.class::isInstance,
                rest -> Formulas.atLeast(count, variables, rest));
    }

    /** Far from a variable near the centres is far from the centres, or in a ring around them that is local. */
    private Formula anchorAt(List<Var> centres, Formula body, Map<Var, Integer> depths) {
        return Skeleton.mapLeaves(body, leaf -> {
            if (!(leaf instanceof Global global) || centres.containsAll(global.anchors())) {
                return leaf;
            }
            Population population = global.population();
            int radius = Locality.bounded((long) global.radius() + Locality.deepest(global.anchors(), depths));
            Formula ring = and(
                    CaseSplits.near(centres, population.leader(), radius),
                    not(CaseSplits.near(global.anchors(), population.leader(), global.radius())),
                    population.body());
            return caseSplits.sum(
                    global.count(),
                    share -> anchorAt(centres, quantify(share, population.variables(), ring), depths),
                    share -> new Global(population, share, centres, radius));
        });
    }

    /** The variables are tied to each other, and to nothing else. */
    private Formula loose(long count, List<Var> variables, Formula body) {
        List<Var> outside = Locality.outside(variables, body);
        Population all = population(variables, body);
        Map<Var, Integer> depths = Locality.reach(body, Locality.at(List.of(all.leader())));
        if (!depths.keySet().containsAll(variables) || Locality.isTied(variables, body)) {
            // Moving atoms out has changed the ties.
            return quantify(count, variables, body);
        }
        if (!Collections.disjoint(depths.keySet(), outside)) {
            throw new InseparableException();
        }
        Separation separation = new Separation(caseSplits);
        Formula separated = separation.separate(body, Locality.at(outside), depths);
        int radius = separation.radius();
        List<Var> followers = all.variables().subList(1, variables.size());
        LongFunction<Formula> far = share -> caseSplits.lift(
                separated,
                leaf -> !Collections.disjoint(FormulaTraversal.free(leaf), outside),
                rest -> far(
                        new Population(
                                all.variables(), radius < 0 ? rest : Separation.stillTied(followers, rest, depths)),
                        share,
                        outside,
                        radius));
        return radius < 0 ? far.apply(count) : caseSplits.sum(count, share -> near(all, share, outside, radius), far);
    }

    private static boolean onlyExcludesAnchors(Population population, List<Var> anchors, int radius) {
        return radius == 0
                && population.variables().size() == 1
                && anchors.stream().allMatch(Var::isNode);
    }

    private Formula near(Population population, long count, List<Var> anchors, int radius) {
        if (onlyExcludesAnchors(population, anchors, radius)) {
            if (count > anchors.size()) {
                return Formula.FALSE;
            }
            if (count == 1) {
                return or(anchors.stream()
                        .map(anchor -> new Substitution(population.leader(), anchor).apply(population.body()))
                        .toList());
            }
        }
        return quantify(
                count,
                population.variables(),
                and(CaseSplits.near(anchors, population.leader(), radius), population.body()));
    }

    private Formula far(Population population, long count, List<Var> anchors, int radius) {
        if (radius < 0) {
            return splitOnInnerAtoms(population, count, List.of(), 0);
        }
        if (!onlyExcludesAnchors(population, anchors, radius)) {
            return splitOnInnerAtoms(population, count, anchors, radius);
        }
        // At most one member is lost to each anchor, so plain sentences will do.
        List<Formula> cases = new ArrayList<>();
        for (int lost = 0; lost <= anchors.size(); lost++) {
            cases.add(and(
                    not(near(population, lost + 1L, anchors, 0)),
                    splitOnInnerAtoms(population, count + lost, List.of(), 0)));
        }
        return or(cases);
    }

    /** An anchored atom inside a population is false throughout if its own population is too small. */
    private Formula splitOnInnerAtoms(Population population, long count, List<Var> anchors, int radius) {
        Formula atom = new Global(population, count, anchors, radius);
        List<Global> inner = FormulaTraversal.find(population.body(), Global.class);
        if (inner.isEmpty()) {
            return population.body().equals(Formula.FALSE) ? Formula.FALSE : atom;
        }
        Global first = inner.get(0);
        Formula enough = sentence(first.population(), first.count());
        Formula without =
                Skeleton.mapLeaves(population.body(), it -> CaseSplits.implies(it, first) ? Formula.FALSE : it);
        return caseSplits.paid(or(
                and(enough, atom),
                and(
                        not(enough),
                        splitOnInnerAtoms(new Population(population.variables(), without), count, anchors, radius))));
    }

    private static Formula sentence(Population population, long count) {
        return new Global(population, count, List.of(), 0);
    }

    /** The leader is the first node with a label, because the guarantee speaks of the quantified label. */
    private static Population population(List<Var> variables, Formula body) {
        List<Var> nodes = variables.stream().filter(Var::isNode).toList();
        Var leader = nodes.stream()
                .filter(node -> Formulas.conjuncts(body).stream()
                        .anyMatch(it -> it instanceof Formula.HasLabel label
                                && label.node().equals(node)))
                .findFirst()
                .or(() -> nodes.stream().findFirst())
                .orElseThrow(InseparableException::new);
        List<Var> ordered = new ArrayList<>(variables);
        ordered.remove(leader);
        ordered.add(0, leader);
        return new Population(List.copyOf(ordered), body);
    }
}
