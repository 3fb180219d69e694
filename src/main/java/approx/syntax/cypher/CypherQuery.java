package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Query;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.oracle.Guard;
import approx.syntax.text.ParsedQuery;
import approx.syntax.text.QueryText;
import approx.syntax.tree.CypherParser;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.virtual.MapValue;

/** A parsed Cypher query. Its translation has exactly the rows that Neo4j gives, as a multiset. */
public record CypherQuery(SingleQuery.Union union, boolean readsClock) implements ParsedQuery {
    public static CypherQuery parse(QueryText text, Guard guard) {
        SyntaxNode query = CypherParser.parse(text, guard);
        return new CypherQuery(
                SingleQuery.union(query),
                query.contains(part -> part.is("functionInvocation")
                        && FunctionCalls.FunctionCall.of(part).readsClock()));
    }

    @Override
    public Query translate(MapValue params, Clock statementClock, Guard guard) {
        VariableScope scope = VariableScope.empty(new Translation(params, statementClock, guard));
        if (union.parts().size() > 1) {
            union.parts().forEach(CypherQuery::checkPartOfUnion);
            return query(Query.Form.ROWS, QueryRows.of(union, scope), OptionalLong.empty());
        }
        SingleQuery select = union.parts().get(0);
        if (select.returns().isEmpty()) {
            return count(QueryRows.of(union, scope), OptionalLong.empty());
        }
        SingleQuery.ReturnBody returns = select.returns().get();
        OptionalLong limit = limit(returns, scope);
        if (!returns.star() && returns.items().size() == 1) {
            SingleQuery.Item only = returns.items().get(0);
            SyntaxNode bare = Expressions.withoutParentheses(only.expression());
            if (GroupCounts.isCount(bare)) {
                QueryRows.checkAlternatives(union);
                return count(new ClauseWriter(select.clauses(), scope).rowsCountedBy(bare), limit);
            }
            if (select.clauses().isEmpty() && isPredicate(only.expression(), scope)) {
                TernaryCondition truth = Predicates.truth(only.expression(), scope);
                Branch branch = new Branch(List.of(), truth.when(true), List.of(truth.term(scope.translation())));
                return new Query(Query.Form.SENTENCE, List.of(only.column()), List.of(branch), limit);
            }
        }
        return query(Query.Form.ROWS, QueryRows.of(union, scope), limit);
    }

    private static void checkPartOfUnion(SingleQuery select) {
        Optional<SyntaxNode> limit = select.returns()
                .orElseThrow(() -> select.syntax().error("Each part of a UNION must end with RETURN. Add one."))
                .limit();
        if (limit.isPresent()) {
            throw limit.get().error("LIMIT is not supported in a part of a UNION." + Refusals.USE_RUN);
        }
    }

    private static OptionalLong limit(SingleQuery.ReturnBody returns, VariableScope scope) {
        if (returns.limit().isEmpty()) {
            return OptionalLong.empty();
        }
        SyntaxNode expression = returns.limit().get().parts().past("LIMITROWS").last();
        if (Expressions.value(expression, scope) instanceof Term.Constant constant
                && constant.value() instanceof IntegralValue rows
                && rows.longValue() >= 0) {
            return OptionalLong.of(rows.longValue());
        }
        throw expression.error("LIMIT takes an integer that is not negative. Write one, or pass it as a parameter.");
    }

    private static boolean isPredicate(SyntaxNode expression, VariableScope scope) {
        return Predicates.isCondition(Expressions.withoutParentheses(expression))
                || (Expressions.value(expression, scope) instanceof Term.Constant constant
                        && constant.value() instanceof BooleanValue);
    }

    private static Query count(QueryRows rows, OptionalLong limit) {
        List<Branch> branches = rows.branches().stream()
                .map(branch -> new Branch(branch.variables(), branch.body(), List.of()))
                .toList();
        return query(Query.Form.COUNT, new QueryRows(List.of(), branches), limit);
    }

    /** Leaves out the branches that cannot match, whose relationship variables have lost their atoms. */
    private static Query query(Query.Form form, QueryRows rows, OptionalLong limit) {
        List<Branch> possible = rows.branches().stream()
                .filter(branch -> !branch.body().equals(Formula.FALSE))
                .toList();
        Branch none = new Branch(
                List.of(), Formula.FALSE, Collections.nCopies(rows.columns().size(), Terms.NULL));
        return new Query(form, rows.columns(), possible.isEmpty() ? List.of(none) : possible, limit);
    }
}
