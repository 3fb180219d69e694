package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.cypher.Patterns.Repeat;
import approx.syntax.text.QueryLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The rows of a query or subquery, as a multiset: those of all its branches. There is at least one branch. */
record QueryRows(List<String> columns, List<Branch> branches) {
    /** Each part of a union, once for each choice of its lengths, with duplicates removed where the query asks. */
    static QueryRows of(SingleQuery.Union union, VariableScope scope) {
        return of(union, scope, true);
    }

    /** The same rows, but with any number of duplicates: enough to tell whether there is one. */
    static QueryRows withDuplicates(SingleQuery.Union union, VariableScope scope) {
        return of(union, scope, false);
    }

    private static QueryRows of(SingleQuery.Union union, VariableScope scope, boolean exact) {
        checkAlternatives(union);
        List<String> columns = List.of();
        List<Branch> branches = new ArrayList<>();
        for (SingleQuery select : union.parts()) {
            QueryRows part = of(select, scope);
            if (branches.isEmpty()) {
                columns = part.columns();
            } else if (!Set.copyOf(columns).equals(Set.copyOf(part.columns()))) {
                throw select.syntax()
                        .error("All parts of a UNION must return the same columns, but the first has " + columns
                                + " and this one " + part.columns() + ". Rename them with AS.");
            }
            List<Branch> own = part.inOrderOf(columns);
            SingleQuery.Return returns = select.returns().orElse(null);
            if (exact && !union.distinct() && returns != null && returns.distinct()) {
                own = DistinctRows.of(own, returns.syntax(), scope.translation());
            }
            branches.addAll(own);
        }
        if (exact && union.distinct()) {
            if (columns.isEmpty()) {
                throw union.syntax().error("UNION needs columns to compare. End each part with RETURN, or add ALL.");
            }
            return new QueryRows(columns, DistinctRows.of(branches, union.syntax(), scope.translation()));
        }
        return new QueryRows(columns, branches);
    }

    private List<Branch> inOrderOf(List<String> order) {
        if (order.equals(columns)) {
            return branches;
        }
        int[] positions = order.stream().mapToInt(columns::indexOf).toArray();
        return branches.stream()
                .map(branch -> new Branch(
                        branch.variables(),
                        branch.body(),
                        Arrays.stream(positions)
                                .mapToObj(branch.projections()::get)
                                .toList()))
                .toList();
    }

    private static void checkAlternatives(SingleQuery.Union union) {
        double alternatives = 0;
        for (SingleQuery select : union.parts()) {
            alternatives += repeats(select).stream()
                    .mapToDouble(repeat -> Math.max(1, repeat.max() - repeat.min() + 1))
                    .reduce(1, (left, right) -> left * right);
            if (alternatives > QueryLimits.BRANCHES) {
                throw select.syntax()
                        .error("The variable lengths and unions give more than " + QueryLimits.BRANCHES
                                + " alternatives, which is the limit. Narrow the ranges, or split the query.");
            }
        }
    }

    private static List<Repeat> repeats(SingleQuery select) {
        return select.matches().stream()
                .flatMap(match -> match.paths().stream())
                .flatMap(path -> path.pieces().stream())
                .filter(Repeat.class::isInstance)
                .map(Repeat.class::cast)
                .toList();
    }

    private static QueryRows of(SingleQuery select, VariableScope outer) {
        List<Repeat> repeats = repeats(select);
        IdentityHashMap<Repeat, Integer> lengths = new IdentityHashMap<>();
        repeats.forEach(repeat -> lengths.put(repeat, repeat.min()));
        List<Branch> branches = new ArrayList<>();
        List<String> columns;
        do {
            List<Var> variables = new ArrayList<>();
            List<Formula> conditions = new ArrayList<>();
            VariableScope scope = outer;
            for (Patterns.Match match : select.matches()) {
                MatchWriter.Written written =
                        MatchWriter.write(match, repeat -> Objects.requireNonNull(lengths.get(repeat)), scope);
                variables.addAll(written.variables());
                conditions.addAll(written.conditions());
                scope = written.scope();
            }
            Map<String, Term> projections =
                    select.returns().isPresent() ? project(select.returns().get(), scope, outer) : Map.of();
            columns = List.copyOf(projections.keySet());
            branches.add(new Branch(
                    variables.stream().sorted().toList(), Formulas.and(conditions), List.copyOf(projections.values())));
        } while (advance(repeats, lengths));
        return new QueryRows(columns, branches);
    }

    /** Moves on to the next choice of lengths, like an odometer. False if there is none. */
    private static boolean advance(List<Repeat> repeats, Map<Repeat, Integer> lengths) {
        for (int i = repeats.size() - 1; i >= 0; i--) {
            Repeat repeat = repeats.get(i);
            if (lengths.merge(repeat, 1, Integer::sum) <= repeat.max()) {
                return true;
            }
            lengths.put(repeat, repeat.min());
        }
        return false;
    }

    private static Map<String, Term> project(SingleQuery.Return returns, VariableScope scope, VariableScope outer) {
        Map<String, Term> listed = new LinkedHashMap<>();
        for (SingleQuery.Item item : returns.items()) {
            Term value = Expressions.value(item.expression(), scope);
            if (listed.put(item.column(), value) != null) {
                throw item.expression().error("Two columns are named " + item.column() + ". Rename one with AS.");
            }
            if (outer.find(item.column())
                    .filter(hidden -> !hidden.equals(value))
                    .isPresent()) {
                throw item.expression()
                        .error("The column " + item.column() + " hides a variable of the outer query. Rename it.");
            }
        }
        if (!returns.star()) {
            return listed;
        }
        if (scope.names().isEmpty()) {
            throw returns.syntax().error("RETURN * has no variables to return. Name a node, or return count(*).");
        }
        Map<String, Term> all = new LinkedHashMap<>();
        for (String name : new TreeSet<>(scope.names().keySet())) {
            if (!listed.containsKey(name)) {
                all.put(name, scope.resolve(name, returns.syntax()));
            }
        }
        all.putAll(listed);
        return all;
    }
}
