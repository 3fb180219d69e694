package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.syntax.cypher.SingleQuery.Item;
import approx.syntax.cypher.SingleQuery.ReturnBody;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes the clauses of a single query as branches, one clause after the other. A branch stands for one choice of
 * lengths, and of which optional patterns have a match. So no variable is ever null: where a pattern has no match, its
 * names stand for the constant. A name that WITH gives to a value stands for that value's term.
 */
final class ClauseWriter {
    /** Each OPTIONAL MATCH at least doubles the branches, and a count draws from each. */
    private static final int MOST_BRANCHES_WITH_NULLS = 128;

    private final VariableScope outer;
    private final Translation translation;
    private List<PartialBranch> branches;

    /** The branches before each OPTIONAL MATCH at the end of the clauses so far. All their rows go on. */
    private final List<List<PartialBranch>> beforeOptionals = new ArrayList<>();

    ClauseWriter(List<SingleQuery.QueryClause> clauses, VariableScope outer) {
        this.outer = outer;
        this.translation = outer.translation();
        this.branches = List.of(PartialBranch.start(outer));
        for (SingleQuery.QueryClause clause : clauses) {
            List<PartialBranch> next;
            if (clause instanceof SingleQuery.MatchClause match && match.optional()) {
                next = optionalMatch(match.match());
                beforeOptionals.add(branches);
            } else {
                next = clause instanceof SingleQuery.MatchClause match
                        ? match(match.match())
                        : with((SingleQuery.WithClause) clause);
                beforeOptionals.clear();
            }
            branches = possible(next);
        }
    }

    /** One impossible branch stays if there is no other, as later clauses need its names. */
    private static List<PartialBranch> possible(List<PartialBranch> all) {
        List<PartialBranch> possible =
                all.stream().filter(branch -> !branch.isImpossible()).toList();
        return possible.isEmpty() ? all.subList(0, 1) : possible;
    }

    private List<PartialBranch> match(Patterns.Match match) {
        List<PartialBranch> next = new ArrayList<>();
        for (PartialBranch branch : branches) {
            List<PartialBranch> matches = MatchWriter.eachChoiceOfLengths(match, branch.scope());
            translation.spendOnCopies(branch.body(), matches.size() - 1, match.syntax());
            matches.forEach(matched -> next.add(branch.joined(matched)));
        }
        return next;
    }

    private List<PartialBranch> optionalMatch(Patterns.Match match) {
        List<PartialBranch> next = new ArrayList<>();
        for (PartialBranch branch : branches) {
            List<PartialBranch> matches = MatchWriter.eachChoiceOfLengths(match, branch.scope());
            translation.spendOnCopies(branch.body(), matches.size(), match.syntax());
            matches.forEach(matched -> next.add(branch.joined(matched)));
            next.add(branch.joined(unmatched(matches, branch.scope(), match.syntax())));
            next.removeIf(PartialBranch::isImpossible);
            if (next.size() > MOST_BRANCHES_WITH_NULLS) {
                throw match.syntax()
                        .error("The optional patterns give more than " + MOST_BRANCHES_WITH_NULLS
                                + " alternatives, which is the limit." + Refusals.USE_RUN);
            }
        }
        return next.isEmpty() ? match(match) : next;
    }

    private PartialBranch unmatched(List<PartialBranch> matches, VariableScope scope, SyntaxNode where) {
        Formula any = Formulas.or(matches.stream()
                .map(matched ->
                        Formulas.exists(matched.variables().stream().sorted().toList(), matched.body()))
                .toList());
        translation.spendOnCopies(any, 1, where);
        Map<String, Term> nulls = new HashMap<>();
        matches.get(0).scope().names().keySet().stream()
                .filter(name -> scope.find(name).isEmpty())
                .forEach(name -> nulls.put(name, Terms.NULL));
        return new PartialBranch(List.of(), Formulas.not(any), scope.with(nulls, 0));
    }

    private List<PartialBranch> with(SingleQuery.WithClause clause) {
        ReturnBody body = clause.body();
        boolean groups = body.distinct() || GroupCounts.areIn(body);
        QueryRows rows = rows(body, !body.distinct());
        List<Branch> projected = body.distinct() && !GroupCounts.areIn(body)
                ? DistinctRows.withOwnConditionsInFront(rows.branches(), body.syntax(), translation)
                : rows.branches();
        List<PartialBranch> next = new ArrayList<>();
        for (Branch branch : projected) {
            Map<String, Term> names = new HashMap<>();
            for (int column = 0; column < rows.columns().size(); column++) {
                names.put(rows.columns().get(column), branch.projections().get(column));
            }
            PartialBranch behind = new PartialBranch(
                    branch.variables(),
                    branch.body(),
                    outer.with(names, branch.variables().size()));
            // Unless rows were merged, WHERE also sees the names that WITH drops.
            VariableScope visible =
                    groups ? behind.scope() : branches.get(next.size()).scope().with(names, 0);
            next.add(clause.where()
                    .map(where ->
                            behind.filtered(Predicates.truth(where, visible).when(true)))
                    .orElse(behind));
        }
        return next;
    }

    /** The rows so far, without columns. */
    QueryRows rows() {
        return new QueryRows(
                List.of(),
                branches.stream().map(branch -> branch.returning(List.of())).toList());
    }

    /**
     * The rows so far with the columns of a RETURN or WITH, but before its DISTINCT.
     *
     * @param multiset false if a row may come any number of times, as long as it comes
     */
    QueryRows rows(ReturnBody body, boolean multiset) {
        if (GroupCounts.areIn(body)) {
            return GroupCounts.rows(body, deciding(GroupCounts.keys(body)), branches, outer);
        }
        List<String> columns = List.of();
        List<Branch> projected = new ArrayList<>();
        for (PartialBranch branch : multiset || body.star() ? branches : deciding(body.items())) {
            Map<String, Term> values = ReturnItems.columns(body, branch.scope(), outer);
            columns = List.copyOf(values.keySet());
            projected.add(branch.returning(List.copyOf(values.values())));
        }
        return new QueryRows(columns, projected);
    }

    /** The rows that a lone {@code count(...)} counts. */
    QueryRows rowsCountedBy(SyntaxNode count) {
        List<Branch> counted = branches.stream()
                .map(branch -> GroupCounts.countedRows(count, branch))
                .toList();
        return new QueryRows(List.of(), GroupCounts.onceIfDistinct(count, counted, translation));
    }

    /** The branches without the last optional patterns that the items do not read, which only repeat their values. */
    private List<PartialBranch> deciding(List<Item> items) {
        Set<String> all = branches.get(0).scope().names().keySet();
        for (List<PartialBranch> earlier : beforeOptionals) {
            VariableScope scope = earlier.get(0).scope();
            if (items.stream()
                    .noneMatch(item -> item.expression()
                            .contains(part -> part.is("variable")
                                    && all.contains(part.name())
                                    && scope.find(part.name()).isEmpty()))) {
                return earlier;
            }
        }
        return branches;
    }
}
