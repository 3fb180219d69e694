package approx.syntax.cypher;

import approx.logic.Query.Branch;
import approx.syntax.text.QueryLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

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
            SingleQuery.ReturnBody returns = select.returns().orElse(null);
            ClauseWriter clauses = new ClauseWriter(select.clauses(), scope);
            QueryRows part = returns == null
                    ? clauses.rows()
                    : clauses.rows(returns, exact && !union.distinct() && !returns.distinct());
            if (branches.isEmpty()) {
                columns = part.columns();
            } else if (!Set.copyOf(columns).equals(Set.copyOf(part.columns()))) {
                throw select.syntax()
                        .error("All parts of a UNION must return the same columns, but the first has " + columns
                                + " and this one " + part.columns() + ". Rename them with AS.");
            }
            List<Branch> own = part.inOrderOf(columns);
            if (exact && !union.distinct() && returns != null && returns.distinct() && !GroupCounts.areIn(returns)) {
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

    /** Refuses before the work is done. */
    static void checkAlternatives(SingleQuery.Union union) {
        double alternatives = 0;
        for (SingleQuery select : union.parts()) {
            alternatives += select.clauses().stream()
                    .flatMap(clause -> clause instanceof SingleQuery.MatchClause match
                            ? match.match().repeats().stream()
                            : Stream.empty())
                    .mapToDouble(repeat -> Math.max(1, repeat.max() - repeat.min() + 1))
                    .reduce(1, (left, right) -> left * right);
            if (alternatives > QueryLimits.BRANCHES) {
                throw select.syntax()
                        .error("The variable lengths and unions give more than " + QueryLimits.BRANCHES
                                + " alternatives, which is the limit. Narrow the ranges, or split the query.");
            }
        }
    }
}
