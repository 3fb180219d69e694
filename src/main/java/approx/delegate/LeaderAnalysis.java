package approx.delegate;

import approx.delegate.Separability.Inseparable;
import approx.syntax.tree.CypherStatement;
import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the node patterns by which a query's rows fall apart.
 *
 * <p>Each row of the first MATCH clauses has one node for such a pattern, its leader. A clause that treats each row by
 * itself keeps the leaders apart. So does a DISTINCT or an aggregation, if one of its keys tells the leader. A query of
 * just such clauses gives the same rows when it is run once for each leader. Any clause that is not known here makes it
 * inseparable.
 */
final class LeaderAnalysis {
    private static final Set<String> ROW_BY_ROW = Set.of(
            "matchClause",
            "unwindClause",
            "forListClause",
            "letClause",
            "filterClause",
            "subqueryClause",
            "callClause");
    private static final Set<String> MAY_COME_FIRST =
            Set.of("withClause", "unwindClause", "forListClause", "letClause", "filterClause");
    private static final Set<String> MATCH_PIECES = Set.of("MATCH", "matchMode", "patternList", "hint", "whereClause");
    private static final Set<String> RETURN_PIECES = Set.of("DISTINCT", "ALL", "returnItems", "orderBy", "limit");

    private final ReadOnlyQuery query;
    private final CypherStatement statement;
    private Optional<Inseparable> obstacle = Optional.empty();

    private LeaderAnalysis(ReadOnlyQuery query) {
        this.query = query;
        this.statement = query.statement();
    }

    static Separability of(ReadOnlyQuery query) {
        return new LeaderAnalysis(query).analyse();
    }

    private Separability analyse() {
        if (statement.parts().isEmpty()) {
            return new Inseparable(statement.root(), "is not a plain sequence of clauses");
        }
        List<List<LeaderSite>> sites = new ArrayList<>();
        for (List<SyntaxNode> clauses : statement.parts()) {
            sites.add(sites(clauses));
            if (obstacle.isPresent()) {
                return obstacle.get();
            }
        }
        for (SyntaxNode node : statement.root().descendants()) {
            if (FunctionKinds.isUnrepeatable(node)) {
                return new Inseparable(node, "may give another result each time");
            }
        }
        return statement.distinct() ? byCommonColumn(sites) : new SeparableQuery(query, sites);
    }

    /** Equal rows of different parts must have the same leader. */
    private Separability byCommonColumn(List<List<LeaderSite>> sites) {
        for (String column : query.columns()) {
            List<List<LeaderSite>> holding = sites.stream()
                    .map(part -> part.stream()
                            .filter(site -> site.columns().contains(column))
                            .toList())
                    .toList();
            if (holding.stream().noneMatch(List::isEmpty)) {
                return new SeparableQuery(query, holding);
            }
        }
        SyntaxNode union = statement.root().child("union").orElse(statement.root());
        return new Inseparable(
                union.child("UNION").orElse(union), "compares all rows, and no column has a matched node");
    }

    private List<LeaderSite> sites(List<SyntaxNode> clauses) {
        int first = 0;
        while (first < clauses.size() - 1 && readsNothing(clauses.get(first))) {
            first++;
        }
        int end = first;
        while (end < clauses.size() && isPlainMatch(clauses.get(end))) {
            end++;
        }
        List<SyntaxNode> before = clauses.subList(0, first);
        List<SyntaxNode> matches = clauses.subList(first, end);
        List<LeaderTrace> traces = LeaderTrace.start(before, matches);
        if (traces.isEmpty()) {
            return blocked(clauses.get(first), "binds no node by a plain MATCH, so there is nothing to draw");
        }
        for (int index = end; index < clauses.size() && obstacle.isEmpty(); index++) {
            traces = behind(clauses, index, traces);
        }
        SyntaxNode last = clauses.get(clauses.size() - 1);
        if (!last.is("returnClause") || !namesColumnsAsNeo4j(ReturnBody.of(last))) {
            return blocked(last, "does not end the query with plain columns");
        }
        return traces.stream()
                .map(trace -> new LeaderSite(before, matches, trace.nodePattern(), trace.holding()))
                .toList();
    }

    private static boolean readsNothing(SyntaxNode clause) {
        return MAY_COME_FIRST.contains(clause.kind())
                && !clause.contains(part -> part.is("nodePattern") || QueryReads.followsUnnamed(part));
    }

    private static boolean isPlainMatch(SyntaxNode clause) {
        return clause.is("matchClause")
                && clause.children().stream().allMatch(part -> MATCH_PIECES.contains(part.kind()));
    }

    /** The leaders that are still apart behind a clause. */
    private List<LeaderTrace> behind(List<SyntaxNode> clauses, int index, List<LeaderTrace> traces) {
        SyntaxNode clause = clauses.get(index);
        if (ROW_BY_ROW.contains(clause.kind())) {
            return traces.stream()
                    .map(trace -> trace.without(clause.children("variable")))
                    .toList();
        }
        boolean last = index == clauses.size() - 1;
        boolean regrouped = !last && isAggregation(clauses.get(index + 1));
        if (clause.is("orderBySkipLimitClause")) {
            return regrouped
                            && clause.children().size() == 1
                            && clause.child("orderBy").isPresent()
                    ? traces
                    : blocked(clause, "needs all rows");
        }
        if (!isProjection(clause)) {
            return blocked(clause, "is not known to treat each row by itself");
        }
        ReturnBody body = ReturnBody.of(clause);
        for (SyntaxNode piece : body.syntax().children()) {
            // An order before an aggregation only shows within a group. The caller applies a closing LIMIT.
            if (!RETURN_PIECES.contains(piece.kind())
                    || (piece.is("orderBy") && !regrouped)
                    || (piece.is("limit") && !(last && statement.parts().size() == 1))) {
                return blocked(piece, "needs all rows");
            }
        }
        return projected(body, last && statement.parts().size() == 1, traces);
    }

    private List<LeaderTrace> projected(ReturnBody body, boolean closing, List<LeaderTrace> traces) {
        Optional<SyntaxNode> count = closing ? body.loneCount() : Optional.empty();
        if (count.isPresent()) {
            // The counts of the leaders add up, unless two of them can count the same value.
            List<LeaderTrace> apart = traces.stream()
                    .filter(trace -> count.get().child("DISTINCT").isEmpty()
                            || trace.isToldBy(count.get().arguments().get(0)))
                    .toList();
            return apart.isEmpty() ? blocked(count.get(), "compares the values of all rows") : apart;
        }
        List<LeaderTrace> kept =
                traces.stream().map(trace -> trace.behind(body)).toList();
        Optional<SyntaxNode> merging = aggregate(body).or(() -> body.syntax().child("DISTINCT"));
        if (merging.isEmpty()) {
            return kept;
        }
        List<LeaderTrace> apart = kept.stream().filter(LeaderTrace::isTold).toList();
        return apart.isEmpty()
                ? blocked(merging.get(), "merges rows, and no node of the first MATCH is among its keys")
                : apart;
    }

    private static boolean isProjection(SyntaxNode clause) {
        return clause.is("withClause") || clause.is("returnClause");
    }

    private boolean isAggregation(SyntaxNode clause) {
        return isProjection(clause)
                && ReturnBody.of(clause).items().stream()
                        .anyMatch(item -> query.aggregates(item.expression())
                                && item.expression().contains(FunctionKinds::isKnownAggregate));
    }

    private Optional<SyntaxNode> aggregate(ReturnBody body) {
        return body.items().stream()
                .map(ReturnBody.Item::expression)
                .filter(query::aggregates)
                .findFirst();
    }

    private boolean namesColumnsAsNeo4j(ReturnBody body) {
        return body.items().stream().allMatch(item -> query.columns().contains(item.column()));
    }

    private <T> List<T> blocked(SyntaxNode part, String reason) {
        obstacle = obstacle.or(() -> Optional.of(new Inseparable(part, reason)));
        return List.of();
    }
}
