package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Substitution;
import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Removes duplicate rows by logic, not by remembering them: the returned variables stay free, the others are
 * quantified, and branches are joined by "or".
 *
 * <p>Two rows can be equal only if they have the same shape: in each column null, a node, a relationship, or a path or list
 * of the same length. So each shape becomes one branch. A column with any other value is taken if it is one function
 * of the returned variables in all those branches, as it then tells no two rows apart.
 */
final class DistinctRows {
    private static final String VALUE = "value";
    private static final String NULL = "null";

    private final SyntaxNode where;
    private final Translation translation;

    private DistinctRows(SyntaxNode where, Translation translation) {
        this.where = where;
        this.translation = translation;
    }

    static List<Branch> of(List<Branch> branches, SyntaxNode where, Translation translation) {
        DistinctRows distinct = new DistinctRows(where, translation);
        Map<List<String>, List<Branch>> byShape = new LinkedHashMap<>();
        for (Branch branch : branches) {
            if (!branch.body().equals(Formula.FALSE)) {
                byShape.computeIfAbsent(shape(branch.projections()), first -> new ArrayList<>())
                        .add(branch);
            }
        }
        distinct.checkDisjoint(List.copyOf(byShape.keySet()));
        return byShape.isEmpty()
                ? branches.subList(0, 1)
                : byShape.values().stream().map(distinct::merge).toList();
    }

    /**
     * The same for rows that later clauses go on from. The conditions on the returned variables alone stand outside the
     * quantifiers, where the planner sees them. A RETURN cannot have that, as stored cursors rest on its formula.
     */
    static List<Branch> withOwnConditionsInFront(List<Branch> branches, SyntaxNode where, Translation translation) {
        return of(branches, where, translation).stream()
                .map(branch -> new Branch(
                        branch.variables(),
                        Formulas.factored(Formulas.disjuncts(branch.body()).stream()
                                .map(DistinctRows::narrowed)
                                .toList()),
                        branch.projections()))
                .toList();
    }

    private static Formula narrowed(Formula formula) {
        if (!(formula instanceof Formula.AtLeast quantifier)) {
            return formula;
        }
        List<Formula> outside = new ArrayList<>();
        List<Formula> inside = new ArrayList<>();
        for (Formula conjunct : Formulas.conjuncts(quantifier.body())) {
            (Collections.disjoint(FormulaTraversal.free(conjunct), quantifier.variables()) ? outside : inside)
                    .add(conjunct);
        }
        outside.add(Formulas.atLeast(quantifier.count(), quantifier.variables(), Formulas.and(inside)));
        return Formulas.and(outside);
    }

    /** A value could equal anything, so any two shapes must differ in a column where neither has one. */
    private void checkDisjoint(List<List<String>> shapes) {
        if (shapes.stream()
                        .map(shape -> shape.stream().map(VALUE::equals).toList())
                        .distinct()
                        .count()
                <= 1) {
            return;
        }
        for (int i = 0; i < shapes.size(); i++) {
            List<String> shape = shapes.get(i);
            translation.spend(i / 16, where);
            for (List<String> other : shapes.subList(0, i)) {
                if (IntStream.range(0, shape.size())
                        .allMatch(column -> shape.get(column).equals(other.get(column))
                                || shape.get(column).equals(VALUE)
                                || other.get(column).equals(VALUE))) {
                    throw overValues();
                }
            }
        }
    }

    /** The variables that the columns consist of, in their order. */
    static List<Var> entities(List<Term> columns) {
        return columns.stream()
                .flatMap(column -> Terms.entities(column).orElse(List.of()).stream())
                .toList();
    }

    static List<String> shape(List<Term> columns) {
        return columns.stream().map(DistinctRows::shape).toList();
    }

    private static String shape(Term column) {
        return Terms.entities(column)
                .map(variables -> column.getClass().getSimpleName()
                        + variables.stream().map(Var::kind).toList())
                .orElse(column.equals(Terms.NULL) ? NULL : VALUE);
    }

    private Branch merge(List<Branch> branches) {
        List<List<Var>> slots = slots(branches);
        if (branches.size() == 1) {
            Branch only = branches.get(0);
            List<Var> returned =
                    slots.stream().map(slot -> slot.get(0)).sorted().toList();
            checkValues(only, returned);
            return new Branch(returned, hideAllBut(returned, only.variables(), only.body()), only.projections());
        }
        List<Var> shared = slots.stream()
                .map(slot -> slot.get(slot.size() - 1))
                .map(last -> translation.freshVariable(last.name(), last.kind()))
                .toList();
        List<Branch> renamed = new ArrayList<>();
        for (int i = 0; i < branches.size(); i++) {
            int branch = i;
            List<Var> own = slots.stream().map(slot -> slot.get(branch)).toList();
            checkValues(branches.get(i), own);
            renamed.add(rename(branches.get(i), own, shared));
        }
        List<Term> projections = renamed.get(0).projections();
        for (Branch branch : renamed) {
            for (int column = 0; column < projections.size(); column++) {
                Term value = branch.projections().get(column);
                if (shape(value).equals(VALUE) && !value.equals(projections.get(column))) {
                    throw overValues();
                }
            }
        }
        return new Branch(
                shared,
                Formulas.or(renamed.stream().map(Branch::body).toList()),
                sharedProjections(branches, slots, shared, projections));
    }

    /**
     * The places of a row that can vary, each as the variable that fills it in each branch. Places that always hold
     * the same variable are one, and one that always holds the same variable of an outer query is none.
     */
    private static List<List<Var>> slots(List<Branch> branches) {
        Set<List<Var>> slots = new LinkedHashSet<>(places(branches));
        slots.removeIf(slot ->
                Set.copyOf(slot).size() == 1 && !branches.get(0).variables().contains(slot.get(0)));
        return List.copyOf(slots);
    }

    private static List<List<Var>> places(List<Branch> branches) {
        List<List<Var>> rows =
                branches.stream().map(branch -> entities(branch.projections())).toList();
        List<List<Var>> places = new ArrayList<>();
        for (int i = 0; i < rows.get(0).size(); i++) {
            int place = i;
            places.add(rows.stream().map(row -> row.get(place)).toList());
        }
        return places;
    }

    /** The columns over the shared variables. Renaming alone would not do: a branch may fill two slots alike. */
    private static List<Term> sharedProjections(
            List<Branch> branches, List<List<Var>> slots, List<Var> shared, List<Term> renamed) {
        List<Var> row = places(branches).stream()
                .map(place -> slots.contains(place) ? shared.get(slots.indexOf(place)) : place.get(0))
                .toList();
        List<Term> columns = new ArrayList<>();
        int next = 0;
        for (Term column : renamed) {
            List<Var> own = row.subList(
                    next, next + Terms.entities(column).map(List::size).orElse(0));
            next += own.size();
            if (column instanceof Term.PathOf path) {
                int nodes = path.nodes().size();
                columns.add(new Term.PathOf(own.subList(0, nodes), own.subList(nodes, own.size())));
            } else if (own.isEmpty()) {
                columns.add(column);
            } else {
                columns.add(column instanceof Term.ListOf ? Terms.variables(own) : new Term.Variable(own.get(0)));
            }
        }
        return List.copyOf(columns);
    }

    private Branch rename(Branch branch, List<Var> own, List<Var> shared) {
        List<Var> variables = new ArrayList<>(branch.variables());
        Formula body = branch.body();
        List<Term> projections = branch.projections();
        Map<Var, Var> renamed = new HashMap<>();
        for (int i = 0; i < own.size(); i++) {
            translation.spend(Formulas.conjuncts(body).size() / 8 + 1, where);
            Var slot = shared.get(i);
            if (variables.remove(own.get(i))) {
                Substitution substitution = new Substitution(own.get(i), slot);
                body = substitution.apply(body);
                projections = projections.stream().map(substitution::apply).toList();
                renamed.put(own.get(i), slot);
                continue;
            }
            body = Formulas.and(body, Formulas.same(slot, renamed.getOrDefault(own.get(i), own.get(i))));
            if (!slot.isNode()) {
                // Every relationship variable stands in an Edge.
                Var from = translation.freshVariable("from", Var.Kind.NODE);
                Var to = translation.freshVariable("to", Var.Kind.NODE);
                body = Formulas.and(body, new Formula.Edge(slot, from, to, List.of(), true));
                variables.addAll(List.of(from, to));
            }
        }
        return new Branch(shared, Formulas.exists(variables, body), projections);
    }

    private static Formula hideAllBut(List<Var> returned, List<Var> variables, Formula body) {
        return Formulas.exists(
                variables.stream()
                        .filter(variable -> !returned.contains(variable))
                        .toList(),
                body);
    }

    private void checkValues(Branch branch, List<Var> returned) {
        for (Term column : branch.projections()) {
            for (Var variable : FormulaTraversal.free(column)) {
                if (branch.variables().contains(variable) && !returned.contains(variable)) {
                    throw overValues();
                }
            }
        }
    }

    private RuntimeException overValues() {
        return where.error(
                "DISTINCT, UNION and grouping are supported here over variables, not over values." + Refusals.USE_RUN);
    }
}
