package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.util.List;
import java.util.Optional;

/** Translates the patterns inside expressions: {@code EXISTS { }}, {@code COUNT { }} and their older spellings. */
final class Subqueries {
    private Subqueries() {}

    static Formula exists(SyntaxNode subquery, VariableScope scope) {
        return anyRow(union(subquery, "EXISTS"), scope);
    }

    /** The rows that {@code COUNT { }} counts. */
    static List<Branch> rows(SyntaxNode subquery, VariableScope scope) {
        return QueryRows.of(union(subquery, "COUNT"), scope).branches();
    }

    /** A bare pattern as a condition. */
    static Formula patternExists(SyntaxNode expression, VariableScope scope) {
        Patterns.Path path = Patterns.path(Optional.empty(), expression.parts().last());
        for (SyntaxNode variable : Patterns.variables(path.pieces())) {
            if (scope.find(variable.name()).isEmpty()) {
                throw variable.error("A bare pattern cannot introduce the variable " + variable.name()
                        + ". Remove the name, or write EXISTS { pattern }.");
            }
        }
        return anyRow(
                SingleQuery.Union.of(SingleQuery.of(new Patterns.Match(expression, List.of(path), Optional.empty()))),
                scope);
    }

    /** One row for each element of {@code [pattern WHERE condition | result]}. */
    static List<Branch> comprehensionRows(SyntaxNode comprehension, VariableScope scope) {
        SyntaxNode.Parts parts = comprehension.parts().past("LBRACKET");
        Optional<SyntaxNode> variable = Patterns.pathVariable(parts);
        Patterns.Path path = Patterns.path(variable, parts.take("pathPatternNonEmpty"));
        Patterns.Match match = new Patterns.Match(comprehension, List.of(path), parts.after("WHERE"));
        SingleQuery.Item result = new SingleQuery.Item(parts.past("BAR").last("RBRACKET"), Optional.empty());
        SingleQuery.ReturnBody returns =
                new SingleQuery.ReturnBody(comprehension, false, false, List.of(result), Optional.empty());
        return QueryRows.of(SingleQuery.Union.of(SingleQuery.of(match, Optional.of(returns))), scope)
                .branches();
    }

    private static Formula anyRow(SingleQuery.Union union, VariableScope scope) {
        return Formulas.or(QueryRows.withDuplicates(union, scope).branches().stream()
                .map(branch -> Formulas.exists(branch.variables(), branch.body()))
                .toList());
    }

    private static SingleQuery.Union union(SyntaxNode subquery, String keyword) {
        SyntaxNode.Parts parts = subquery.parts().past(keyword, "LCURLY");
        SingleQuery.Union union = parts.at("regularQuery")
                ? SingleQuery.union(parts.next())
                : SingleQuery.Union.of(SingleQuery.of(Patterns.match(subquery, parts)));
        parts.end("RCURLY");
        for (SingleQuery select : union.parts()) {
            Optional<SyntaxNode> limit = select.returns().flatMap(SingleQuery.ReturnBody::limit);
            if (limit.isPresent()) {
                throw limit.get().error("LIMIT is not supported in a subquery." + Refusals.USE_RUN);
            }
        }
        return union;
    }
}
