package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Substitution;
import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.cypher.FunctionCalls.FunctionCall;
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
 * Translates {@code count()} grouped by nodes and relationships. The groups are the distinct keys, and each count is
 * a {@code COUNT { }} over the rows with those keys. So a group is one row that reads only its own surroundings.
 */
final class GroupCounts {
    /** The expressions with a scope of their own. A count in one is not of the rows around it. */
    private static final Set<String> SCOPED = Set.of(
            "existsExpression",
            "countExpression",
            "collectExpression",
            "patternExpression",
            "patternComprehension",
            "listComprehension",
            "listItemsPredicate",
            "reduceExpression");

    private final ReturnBody body;
    private final List<Item> keys;
    private final VariableScope outer;
    private final Translation translation;
    private final Map<List<String>, List<KeyedRows>> rowsByShape = new HashMap<>();

    private record KeyedRows(List<Term> keys, PartialBranch branch) {}

    private GroupCounts(ReturnBody body, List<PartialBranch> rows, VariableScope outer) {
        this.body = body;
        this.keys = keys(body);
        this.outer = outer;
        this.translation = outer.translation();
        for (PartialBranch branch : rows) {
            List<Term> values = keyValues(branch);
            rowsByShape
                    .computeIfAbsent(DistinctRows.shape(values), first -> new ArrayList<>())
                    .add(new KeyedRows(values, branch));
        }
    }

    static boolean isCount(SyntaxNode expression) {
        return expression.is("countStar")
                || (expression.is("functionInvocation")
                        && FunctionCall.of(expression).name().equals("count")
                        && FunctionCall.of(expression).arguments().size() == 1);
    }

    static boolean areIn(ReturnBody body) {
        return keys(body).size() < body.items().size();
    }

    static List<Item> keys(ReturnBody body) {
        return body.items().stream()
                .filter(item -> countsIn(item.expression()).isEmpty())
                .toList();
    }

    private static List<SyntaxNode> countsIn(SyntaxNode expression) {
        if (isCount(expression)) {
            return List.of(expression);
        }
        List<SyntaxNode> counts = new ArrayList<>();
        if (!SCOPED.contains(expression.kind())) {
            for (SyntaxNode child : expression.children()) {
                counts.addAll(countsIn(child));
            }
        }
        return counts;
    }

    /**
     * One row for each group.
     *
     * @param keyed has the same set of keys as {@code rows}, and may be simpler
     */
    static QueryRows rows(ReturnBody body, List<PartialBranch> keyed, List<PartialBranch> rows, VariableScope outer) {
        GroupCounts counts = new GroupCounts(body, rows, outer);
        List<Branch> keyRows = keyed.stream()
                .map(branch -> branch.returning(counts.keyValues(branch)))
                .toList();
        if (body.star()
                || keyRows.stream()
                        .flatMap(branch -> branch.projections().stream())
                        .allMatch(key -> Terms.entities(key).isEmpty())) {
            throw Refusals.aggregation(body.items().stream()
                    .flatMap(item -> countsIn(item.expression()).stream())
                    .findFirst()
                    .orElseThrow());
        }
        return new QueryRows(
                body.items().stream().map(Item::column).toList(),
                DistinctRows.withOwnConditionsInFront(keyRows, body.syntax(), counts.translation).stream()
                        .map(counts::withCounts)
                        .toList());
    }

    private List<Term> keyValues(PartialBranch branch) {
        return Expressions.values(keys.stream().map(Item::expression).toList(), branch.scope());
    }

    private Branch withCounts(Branch group) {
        // Beside a count, an expression may read the variables that are keys.
        Map<String, Term> names = new HashMap<>();
        for (int key = 0; key < keys.size(); key++) {
            SyntaxNode expression = keys.get(key).expression();
            if (expression.is("variable")) {
                names.put(expression.name(), group.projections().get(key));
            }
        }
        Map<SyntaxNode, Term> counts = new HashMap<>();
        body.items().forEach(item -> countsIn(item.expression()).forEach(count -> counts.put(count, of(count, group))));
        VariableScope scope = outer.with(names, group.variables().size()).withCounts(counts);
        Map<String, Term> columns = ReturnItems.named(
                body.items(),
                item -> keys.contains(item)
                        ? group.projections().get(keys.indexOf(item))
                        : Expressions.value(item.expression(), scope),
                outer);
        return new Branch(group.variables(), group.body(), List.copyOf(columns.values()));
    }

    private Term of(SyntaxNode count, Branch group) {
        List<Branch> counted = new ArrayList<>();
        for (KeyedRows rows : rowsByShape.getOrDefault(DistinctRows.shape(group.projections()), List.of())) {
            translation.spendOnCopies(rows.branch().body(), 1, count);
            counted.add(inGroup(countedRows(count, rows.branch()), rows.keys(), group));
        }
        return counted.isEmpty()
                ? Terms.of(0)
                : CountExpressions.total(onceIfDistinct(count, counted, translation), translation);
    }

    /** The rows in which the count's argument, which becomes their column, is not null. */
    static Branch countedRows(SyntaxNode count, PartialBranch rows) {
        if (count.is("countStar")) {
            return rows.returning(List.of());
        }
        Term argument = Expressions.value(FunctionCall.of(count).arguments().get(0), rows.scope());
        return rows.filtered(Comparisons.isNotNull(argument, rows.scope().translation())
                        .when(true))
                .returning(List.of(argument));
    }

    static List<Branch> onceIfDistinct(SyntaxNode count, List<Branch> counted, Translation translation) {
        return !count.is("countStar") && FunctionCall.of(count).distinct()
                ? DistinctRows.of(counted, count, translation)
                : counted;
    }

    /** The rows whose keys are the group's, without the conditions that the group itself meets. */
    private static Branch inGroup(Branch rows, List<Term> keys, Branch group) {
        List<Var> own = DistinctRows.entities(keys);
        List<Var> shared = DistinctRows.entities(group.projections());
        List<Var> variables = new ArrayList<>(rows.variables());
        Formula body = rows.body();
        List<Term> columns = rows.projections();
        Map<Var, Var> renamed = new HashMap<>();
        for (int i = 0; i < own.size(); i++) {
            if (variables.remove(own.get(i))) {
                Substitution substitution = new Substitution(own.get(i), shared.get(i));
                body = substitution.apply(body);
                columns = columns.stream().map(substitution::apply).toList();
                renamed.put(own.get(i), shared.get(i));
            } else {
                body = Formulas.and(body, Formulas.same(shared.get(i), renamed.getOrDefault(own.get(i), own.get(i))));
            }
        }
        List<Formula> conditions = new ArrayList<>(Formulas.conjuncts(body));
        conditions.removeAll(Set.copyOf(Formulas.conjuncts(group.body())));
        return new Branch(List.copyOf(variables), Formulas.and(conditions), columns);
    }
}
