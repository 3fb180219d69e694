package approx.logic;

import approx.logic.Formula.And;
import approx.logic.Formula.AtLeast;
import approx.logic.Formula.Constant;
import approx.logic.Formula.Not;
import approx.logic.Formula.Or;
import approx.neighbourhood.NeighbourhoodType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Builds formulas in negation normal form, with flat connectives and no constants inside. */
public final class Formulas {
    private Formulas() {}

    public static Formula of(boolean value) {
        return value ? Formula.TRUE : Formula.FALSE;
    }

    public static Formula and(Formula... operands) {
        return and(List.of(operands));
    }

    public static Formula and(Collection<? extends Formula> operands) {
        return join(operands, true);
    }

    public static Formula or(Formula... operands) {
        return or(List.of(operands));
    }

    public static Formula or(Collection<? extends Formula> operands) {
        return join(operands, false);
    }

    private static Formula join(Collection<? extends Formula> operands, boolean conjunction) {
        Set<Formula> flat = new LinkedHashSet<>();
        for (Formula operand : operands) {
            flat.addAll(conjunction ? conjuncts(operand) : disjuncts(operand));
        }
        Formula absorbing = of(!conjunction);
        for (Formula operand : flat) {
            if (operand.equals(absorbing) || (operand instanceof Not not && flat.contains(not.operand()))) {
                return absorbing;
            }
        }
        List<Formula> list = List.copyOf(flat);
        if (list.size() <= 1) {
            return list.isEmpty() ? of(conjunction) : list.get(0);
        }
        return conjunction ? new And(list) : new Or(list);
    }

    public static Formula not(Formula formula) {
        if (formula instanceof Constant constant) {
            return of(!constant.value());
        }
        if (formula instanceof Not not) {
            return not.operand();
        }
        if (formula instanceof And and) {
            return or(and.operands().stream().map(Formulas::not).toList());
        }
        if (formula instanceof Or or) {
            return and(or.operands().stream().map(Formulas::not).toList());
        }
        return new Not(formula);
    }

    public static Formula same(Var left, Var right) {
        if (left.equals(right) || left.kind() != right.kind()) {
            return of(left.equals(right));
        }
        return left.compareTo(right) < 0 ? new Formula.Same(left, right) : new Formula.Same(right, left);
    }

    public static Formula exists(List<Var> variables, Formula body) {
        return atLeast(1, variables, body);
    }

    public static Formula atLeast(long count, List<Var> variables, Formula body) {
        if (count <= 0 || body.equals(Formula.FALSE)) {
            return of(count <= 0);
        }
        if (variables.isEmpty()) {
            return count == 1 ? body : Formula.FALSE;
        }
        return new AtLeast(count, List.copyOf(variables), body);
    }

    /**
     * The centres have this type. A type in several pieces becomes one sphere for each piece, and the condition that
     * their balls neither meet nor touch: centres at distance 2r + 1 still have adjacent balls.
     */
    public static Formula sphere(NeighbourhoodType type, List<Var> centres) {
        List<Formula> conditions = new ArrayList<>();
        List<Var> earlier = new ArrayList<>();
        for (NeighbourhoodType.Component component : type.components()) {
            List<Var> own = component.centres().stream().map(centres::get).toList();
            conditions.add(new Formula.Sphere(component.type(), own));
            for (Var centre : own) {
                for (Var other : earlier) {
                    conditions.add(not(new Formula.Within(
                            other, centre, 2 * type.radius() + 1, type.view().relationshipTypes())));
                }
            }
            earlier.addAll(own);
        }
        return and(conditions);
    }

    /** The disjunction, with what all its operands share in front, where the planner can walk it. */
    public static Formula factored(List<Formula> alternatives) {
        if (alternatives.size() < 2) {
            return or(alternatives);
        }
        List<Formula> common = new ArrayList<>(conjuncts(alternatives.get(0)));
        alternatives.forEach(alternative -> common.retainAll(conjuncts(alternative)));
        Formula rest = or(alternatives.stream()
                .map(alternative -> and(conjuncts(alternative).stream()
                        .filter(conjunct -> !common.contains(conjunct))
                        .toList()))
                .toList());
        return and(and(common), rest);
    }

    /** The operands of the top conjunction; none for true. */
    public static List<Formula> conjuncts(Formula formula) {
        if (formula instanceof And and) {
            return and.operands();
        }
        return formula.equals(Formula.TRUE) ? List.of() : List.of(formula);
    }

    /** The operands of the top disjunction; none for false. */
    public static List<Formula> disjuncts(Formula formula) {
        if (formula instanceof Or or) {
            return or.operands();
        }
        return formula.equals(Formula.FALSE) ? List.of() : List.of(formula);
    }

    /** Rebuilds a connective or quantifier from its rewritten operands. An atom stays as it is. */
    public static Formula mapOperands(Formula formula, UnaryOperator<Formula> rewrite) {
        if (formula instanceof Not not) {
            return not(rewrite.apply(not.operand()));
        }
        if (formula instanceof And and) {
            return and(and.operands().stream().map(rewrite).toList());
        }
        if (formula instanceof Or or) {
            return or(or.operands().stream().map(rewrite).toList());
        }
        if (formula instanceof AtLeast atLeast) {
            return atLeast(atLeast.count(), atLeast.variables(), rewrite.apply(atLeast.body()));
        }
        return formula;
    }
}
