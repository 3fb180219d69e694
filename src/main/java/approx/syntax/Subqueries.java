package approx.syntax;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import java.util.List;
import java.util.Optional;

/** Translates the patterns inside expressions: {@code EXISTS { }}, {@code COUNT { }} and their older spellings. */
final class Subqueries {
    private Subqueries() {}

    static Formula exists(Syntax subquery, Scope scope) {
        return anyRow(union(subquery, "EXISTS"), scope);
    }

    /** The rows that {@code COUNT { }} counts. */
    static List<Branch> rows(Syntax subquery, Scope scope) {
        return Rows.of(union(subquery, "COUNT"), scope).branches();
    }

    /** A bare pattern as a condition. */
    static Formula patternExists(Syntax expression, Scope scope) {
        Patterns.Path path = Patterns.path(Optional.empty(), expression.parts().last());
        for (Syntax variable : Patterns.variables(path.pieces())) {
            if (scope.find(variable.name()).isEmpty()) {
                throw variable.error("A bare pattern cannot introduce the variable " + variable.name()
                        + ". Remove the name, or write EXISTS { pattern }.");
            }
        }
        return anyRow(
                Select.Union.of(Select.of(new Patterns.Match(expression, List.of(path), Optional.empty()))), scope);
    }

    /** One row for each element of {@code [pattern WHERE condition | result]}. */
    static List<Branch> comprehensionRows(Syntax comprehension, Scope scope) {
        Syntax.Parts parts = comprehension.parts().past("LBRACKET");
        Optional<Syntax> variable = Patterns.pathVariable(parts);
        Patterns.Path path = Patterns.path(variable, parts.take("pathPatternNonEmpty"));
        Patterns.Match match = new Patterns.Match(comprehension, List.of(path), parts.after("WHERE"));
        Select.Item result = new Select.Item(parts.past("BAR").last("RBRACKET"), Optional.empty());
        Select.Return returns = new Select.Return(comprehension, false, false, List.of(result), Optional.empty());
        return Rows.of(Select.Union.of(new Select(comprehension, List.of(match), Optional.of(returns))), scope)
                .branches();
    }

    private static Formula anyRow(Select.Union union, Scope scope) {
        return Formulas.or(Rows.withDuplicates(union, scope).branches().stream()
                .map(branch -> Formulas.exists(branch.variables(), branch.body()))
                .toList());
    }

    private static Select.Union union(Syntax subquery, String keyword) {
        Syntax.Parts parts = subquery.parts().past(keyword, "LCURLY");
        Select.Union union = parts.at("regularQuery")
                ? Select.union(parts.next())
                : Select.Union.of(Select.of(Patterns.match(subquery, parts)));
        parts.end("RCURLY");
        for (Select select : union.parts()) {
            Optional<Syntax> limit = select.returns().flatMap(Select.Return::limit);
            if (limit.isPresent()) {
                throw limit.get().error("LIMIT is not supported in a subquery. Compare the count: COUNT { } >= 3.");
            }
        }
        return union;
    }
}
