package approx.logic;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Whether a formula reads only the surroundings of its free variables, and how far those reach. */
public final class Locality {
    /** Keeps sums of distances from overflowing. */
    private static final int FARTHEST = Integer.MAX_VALUE / 8;

    private Locality() {}

    /** Whether every quantifier is tied to the variables outside it, and no atom is global. */
    public static boolean isLocal(Formula formula) {
        LocalityCheck check = new LocalityCheck();
        FormulaTraversal.walk(formula, check::visit, check::visit);
        return check.local;
    }

    public static boolean isLocal(Term term) {
        return isLocal(new Formula.Test(term));
    }

    /** Whether the members lie near their leader, and the body reads only what is near them, global atoms aside. */
    public static boolean isLocal(Population population) {
        return Skeleton.signedLeaves(population.body())
                        .allMatch(leaf -> Skeleton.unsigned(leaf) instanceof Formula.Global || isLocal(leaf))
                && reach(population.body(), at(List.of(population.leader())))
                        .keySet()
                        .containsAll(population.variables());
    }

    private static final class LocalityCheck {
        private boolean local = true;

        void visit(Formula formula) {
            local = local
                    && !(formula instanceof Formula.Global)
                    && (!(formula instanceof Formula.AtLeast atLeast) || isTied(atLeast.variables(), atLeast.body()));
        }

        void visit(Term term) {
            local = local && (!(term instanceof Term.Count count) || isTied(count.variables(), count.body()));
        }
    }

    /** Whether the body keeps each of the variables near its other free variables. */
    static boolean isTied(List<Var> variables, Formula body) {
        return tiedTo(outside(variables, body), body).containsAll(variables);
    }

    /** The centres, and the variables that the formula keeps near one or another of them. */
    public static Set<Var> tiedTo(Collection<Var> centres, Formula formula) {
        return reach(formula, at(centres)).keySet();
    }

    /** The free variables of a quantifier. */
    static List<Var> outside(List<Var> variables, Formula body) {
        return FormulaTraversal.free(body).stream()
                .filter(it -> !variables.contains(it))
                .toList();
    }

    /**
     * The subgraph induced by the nodes within this distance of the free variables decides a local formula. A
     * variable that is not tied counts as one more centre.
     */
    public static int radius(Formula formula) {
        return radius(formula, Map.of());
    }

    /** The same, around the leader alone. */
    public static int radius(Population population) {
        Map<Var, Integer> depths = reach(population.body(), at(List.of(population.leader())));
        return Math.max(deepest(population.variables(), depths), radius(population.body(), depths));
    }

    private static int radius(Formula formula, Map<Var, Integer> depths) {
        if (formula instanceof Formula.AtLeast atLeast) {
            return radius(atLeast.variables(), atLeast.body(), depths);
        }
        List<Formula> operands = Skeleton.operands(formula);
        if (!operands.isEmpty()) {
            return operands.stream().mapToInt(it -> radius(it, depths)).max().orElse(0);
        }
        int deepest = deepest(FormulaTraversal.free(formula), depths);
        if (formula instanceof Formula.Within within) {
            long ends = (long) depths.getOrDefault(within.from(), 0) + depths.getOrDefault(within.to(), 0);
            return Math.max(deepest, bounded((ends + within.distance()) / 2));
        }
        if (formula instanceof Formula.Sphere sphere) {
            return bounded((long) deepest + sphere.type().radius());
        }
        if (formula instanceof Formula.Global global) {
            return bounded((long) deepest + global.radius());
        }
        return formula instanceof Formula.Test test ? Math.max(deepest, radius(test.term(), depths)) : deepest;
    }

    private static int radius(Term term, Map<Var, Integer> depths) {
        if (term instanceof Term.Holds holds) {
            return radius(holds.formula(), depths);
        }
        if (term instanceof Term.Count count) {
            return radius(count.variables(), count.body(), depths);
        }
        return FormulaTraversal.operands(term).stream()
                .mapToInt(it -> radius(it, depths))
                .max()
                .orElse(0);
    }

    private static int radius(List<Var> variables, Formula body, Map<Var, Integer> depths) {
        Map<Var, Integer> known = new HashMap<>();
        outside(variables, body).forEach(it -> known.put(it, depths.getOrDefault(it, 0)));
        Map<Var, Integer> inner = reach(body, known);
        return Math.max(deepest(variables, inner), radius(body, inner));
    }

    static int deepest(Collection<Var> variables, Map<Var, Integer> depths) {
        return variables.stream()
                .mapToInt(it -> depths.getOrDefault(it, 0))
                .max()
                .orElse(0);
    }

    /** The variables as centres: each at depth 0. */
    static Map<Var, Integer> at(Collection<Var> centres) {
        Map<Var, Integer> depths = new HashMap<>();
        centres.forEach(centre -> depths.put(centre, 0));
        return depths;
    }

    /**
     * Extends bounds on the distance from some centres to the variables that the formula ties to them. Unlike
     * {@link Ties}, it sees that "near x or near y" is near the two.
     */
    static Map<Var, Integer> reach(Formula formula, Map<Var, Integer> known) {
        Map<Var, Integer> depths = new HashMap<>(known);
        Set<Var> free = FormulaTraversal.free(formula);
        Ties ties = Ties.of(formula);
        for (int before = 0; before < depths.size(); ) {
            Map.copyOf(depths)
                    .forEach((source, base) -> ties.distancesFrom(List.of(source))
                            .forEach((to, distance) -> depths.merge(to, bounded((long) base + distance), Math::min)));
            before = depths.size();
            if (depths.keySet().containsAll(free)) {
                break;
            }
            for (Formula conjunct : Formulas.conjuncts(formula)) {
                reachInside(conjunct, depths).forEach(depths::putIfAbsent);
            }
        }
        return depths;
    }

    private static Map<Var, Integer> reachInside(Formula conjunct, Map<Var, Integer> known) {
        if (conjunct instanceof Formula.AtLeast atLeast) {
            Map<Var, Integer> depths = reach(atLeast.body(), known);
            atLeast.variables().forEach(depths::remove);
            return depths;
        }
        if (!(conjunct instanceof Formula.Or or) || known.keySet().containsAll(FormulaTraversal.free(or))) {
            return Map.of();
        }
        Map<Var, Integer> common = reach(or.operands().get(0), known);
        for (Formula operand : or.operands().subList(1, or.operands().size())) {
            Map<Var, Integer> depths = reach(operand, known);
            common.keySet().retainAll(depths.keySet());
            common.replaceAll((variable, depth) -> Math.max(depth, depths.getOrDefault(variable, 0)));
        }
        return common;
    }

    static int bounded(long distance) {
        return (int) Math.min(distance, FARTHEST);
    }
}
