package approx.syntax;

import approx.logic.Formula;
import approx.logic.Query;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.oracle.Guard;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.virtual.MapValue;

/** A parsed Cypher query. Its translation has exactly the rows that Neo4j gives, as a multiset. */
record CypherQuery(Select.Union union, boolean readsClock) implements ParsedQuery {
    static CypherQuery parse(QueryText text, Guard guard) {
        Syntax query = CypherParser.parse(text, guard);
        return new CypherQuery(
                Select.union(query),
                query.contains(part ->
                        part.is("functionInvocation") && Calls.Call.of(part).readsClock()));
    }

    @Override
    public Query translate(MapValue params, Clock statementClock, Guard guard) {
        Scope scope = Scope.empty(new Translation(params, statementClock, guard));
        if (union.parts().size() > 1) {
            union.parts().forEach(CypherQuery::checkPartOfUnion);
            return query(Query.Form.ROWS, Rows.of(union, scope), OptionalLong.empty());
        }
        Select select = union.parts().get(0);
        if (select.returns().isEmpty()) {
            return count(select, scope, OptionalLong.empty());
        }
        Select.Return returns = select.returns().get();
        OptionalLong limit = limit(returns, scope);
        if (!returns.star() && returns.items().size() == 1) {
            Select.Item only = returns.items().get(0);
            Optional<Select> counted = counted(select, only.expression());
            if (counted.isPresent()) {
                return count(counted.get(), scope, limit);
            }
            if (select.matches().isEmpty() && isPredicate(only.expression(), scope)) {
                Truth truth = Conditions.truth(only.expression(), scope);
                Branch branch = new Branch(List.of(), truth.when(true), List.of(truth.term(scope.translation())));
                return new Query(Query.Form.SENTENCE, List.of(only.column()), List.of(branch), limit);
            }
        }
        return query(Query.Form.ROWS, Rows.of(union, scope), limit);
    }

    private static void checkPartOfUnion(Select select) {
        Optional<Syntax> limit = select.returns()
                .orElseThrow(() -> select.syntax().error("Each part of a UNION must end with RETURN. Add one."))
                .limit();
        if (limit.isPresent()) {
            throw limit.get()
                    .error("LIMIT is not supported in a part of a UNION. Put it " + Refusals.AFTER_THE_CALL
                            + " RETURN answer LIMIT 10.");
        }
    }

    private static OptionalLong limit(Select.Return returns, Scope scope) {
        if (returns.limit().isEmpty()) {
            return OptionalLong.empty();
        }
        Syntax expression = returns.limit().get().parts().past("LIMITROWS").last();
        if (Expressions.value(expression, scope) instanceof Term.Constant constant
                && constant.value() instanceof IntegralValue rows
                && rows.longValue() >= 0) {
            return OptionalLong.of(rows.longValue());
        }
        throw expression.error("LIMIT takes an integer that is not negative. Write one, or pass it as a parameter.");
    }

    private static boolean isPredicate(Syntax expression, Scope scope) {
        return Conditions.isCondition(Expressions.withoutParentheses(expression))
                || (Expressions.value(expression, scope) instanceof Term.Constant constant
                        && constant.value() instanceof BooleanValue);
    }

    /** The query whose rows the expression counts, if it is {@code count(*)} or the count of a variable. */
    private static Optional<Select> counted(Select select, Syntax expression) {
        if (expression.is("countStar")) {
            return Optional.of(new Select(select.syntax(), select.matches(), Optional.empty()));
        }
        return Optional.of(expression)
                .filter(syntax -> syntax.is("functionInvocation"))
                .map(Calls.Call::of)
                .filter(call -> call.name().equals("count")
                        && call.arguments().size() == 1
                        && call.arguments().get(0).is("variable"))
                .map(call -> {
                    // A pattern variable is never null, so each row counts.
                    List<Select.Item> items =
                            List.of(new Select.Item(call.arguments().get(0), Optional.empty()));
                    Select.Return returns =
                            new Select.Return(expression, call.distinct(), false, items, Optional.empty());
                    return new Select(select.syntax(), select.matches(), Optional.of(returns));
                });
    }

    private static Query count(Select select, Scope scope, OptionalLong limit) {
        List<Branch> branches = Rows.of(Select.Union.of(select), scope).branches().stream()
                .map(branch -> new Branch(branch.variables(), branch.body(), List.of()))
                .toList();
        return query(Query.Form.COUNT, new Rows(List.of(), branches), limit);
    }

    /** Leaves out the branches that cannot match, whose relationship variables have lost their atoms. */
    private static Query query(Query.Form form, Rows rows, OptionalLong limit) {
        List<Branch> possible = rows.branches().stream()
                .filter(branch -> !branch.body().equals(Formula.FALSE))
                .toList();
        Branch none = new Branch(
                List.of(), Formula.FALSE, Collections.nCopies(rows.columns().size(), Terms.NULL));
        return new Query(form, rows.columns(), possible.isEmpty() ? List.of(none) : possible, limit);
    }
}
