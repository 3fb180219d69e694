package approx.syntax.cypher;

import approx.logic.Term;
import approx.syntax.cypher.SingleQuery.Item;
import approx.syntax.cypher.SingleQuery.ReturnBody;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;

/** Translates the items of a RETURN or WITH to named columns, in Neo4j's order. */
final class ReturnItems {
    private ReturnItems() {}

    static Map<String, Term> columns(ReturnBody body, VariableScope scope, VariableScope outer) {
        Map<String, Term> listed = named(body.items(), item -> Expressions.value(item.expression(), scope), outer);
        if (!body.star()) {
            return listed;
        }
        if (scope.names().isEmpty() && body.syntax().is("returnClause")) {
            throw body.syntax().error("RETURN * has no variables to return. Name a node, or return count(*).");
        }
        Map<String, Term> all = new LinkedHashMap<>();
        for (String name : new TreeSet<>(scope.names().keySet())) {
            if (!listed.containsKey(name)) {
                all.put(name, scope.resolve(name, body.syntax()));
            }
        }
        all.putAll(listed);
        return all;
    }

    static Map<String, Term> named(List<Item> items, Function<Item, Term> values, VariableScope outer) {
        Map<String, Term> columns = new LinkedHashMap<>();
        for (Item item : items) {
            Term value = values.apply(item);
            if (columns.put(item.column(), value) != null) {
                throw item.expression().error("Two columns are named " + item.column() + ". Rename one with AS.");
            }
            if (outer.find(item.column())
                    .filter(hidden -> !hidden.equals(value))
                    .isPresent()) {
                throw item.expression()
                        .error("The column " + item.column() + " hides a variable of the outer query. Rename it.");
            }
        }
        return columns;
    }
}
