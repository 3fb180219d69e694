package approx.aggregate.query;

import approx.delegate.ReadOnlyQuery;
import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import approx.syntax.tree.TextEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes the Cypher that runs a query from its aggregation on, over groups that come as a parameter:
 *
 * <pre>{@code
 * UNWIND $groups.list AS group WITH group[0] AS number, group[1] AS key0, group[2] AS aggregate0
 * <the user's clauses, with these variables for the keys and the aggregates>
 * }</pre>
 *
 * <p>Each projection also carries the group's number, and the plain operands of any arithmetic on estimates, so that a
 * final row shows from what its bounds follow. The text consists of our words and of nodes of the user's parse tree.
 */
final class TailWriter {
    private final ReadOnlyQuery query;
    private final GroupingClause grouping;
    private final ChoiceReader choice;
    private final TextEdits edits;
    private final String numberVariable;
    private final List<String> carried = new ArrayList<>();
    private final Map<String, String> aliasesByColumn = new HashMap<>();
    private final Set<Integer> divisors = new HashSet<>();
    private Map<String, EstimatedExpression> estimated = new LinkedHashMap<>();

    TailWriter(ReadOnlyQuery query, GroupingClause grouping) {
        this.query = query;
        this.grouping = grouping;
        this.choice =
                new ChoiceReader(query, grouping.aggregates(), !grouping.keys().isEmpty());
        this.edits = new TextEdits(query.statement().text());
        this.numberVariable = query.freshName("number");
        carried.add(numberVariable);
        grouping.standIns().forEach(edits::replace);
        for (int index = 0; index < grouping.aggregates().size(); index++) {
            estimated.put(grouping.aggregateVariable(index), new EstimatedExpression.OfAggregate(index));
        }
    }

    /** @param clauses from the one that aggregates to the closing RETURN */
    Tail write(List<SyntaxNode> clauses) {
        SyntaxNode last = clauses.get(clauses.size() - 1);
        nameColumns(ReturnBody.of(clauses.get(0)), clauses.size() == 1);
        for (SyntaxNode clause : clauses) {
            if (clause.is("withClause") || clause.is("returnClause")) {
                project(clause, clause.equals(clauses.get(0)));
            } else if (clause.is("orderBySkipLimitClause")) {
                choice.readModifiers(clause, withoutOperands(estimated));
            } else if (clause.is("filterClause")) {
                choice.readFilter(clause.children().get(clause.children().size() - 1), withoutOperands(estimated));
            } else {
                withoutOperands(estimated).firstEstimate(clause).ifPresent(used -> {
                    throw choice.unfit(clause, "would depend on an estimate", used.risesWith());
                });
                choice.reshape();
            }
        }
        List<Tail.Column> columns = query.columns().stream()
                .map(name -> {
                    String alias = aliasesByColumn.getOrDefault(name, name);
                    return new Tail.Column(name, alias, Optional.ofNullable(estimated.get(alias)));
                })
                .toList();
        return new Tail(
                query,
                opening() + edits.between(clauses.get(0), last),
                numberVariable,
                columns,
                Set.copyOf(divisors),
                choice.choice());
    }

    private String opening() {
        List<String> variables = new ArrayList<>(List.of(numberVariable));
        IntStream.range(0, grouping.keys().size()).forEach(key -> variables.add(grouping.keyVariable(key)));
        IntStream.range(0, grouping.aggregates().size())
                .forEach(index -> variables.add(grouping.aggregateVariable(index)));
        String group = query.freshName("group");
        return IntStream.range(0, variables.size())
                .mapToObj(place -> group + "[" + place + "] AS " + variables.get(place))
                .collect(Collectors.joining(
                        ", ",
                        query.prefix("") + "UNWIND " + ListParameter.text(query) + " AS " + group + " WITH ",
                        "\n"));
    }

    /** A column without an alias is named by its text, which the stand-ins change. */
    private void nameColumns(ReturnBody body, boolean closing) {
        for (ReturnBody.Item item : body.items()) {
            if (item.alias().isPresent()) {
                continue;
            }
            SyntaxNode bare = item.expression().unparenthesized();
            String alias = bare.executableText();
            if (!bare.is("variable")) {
                if (!closing || !query.columns().contains(item.column())) {
                    throw choice.unfit(item.expression(), "has no name", OptionalInt.empty());
                }
                alias = query.freshName("column" + aliasesByColumn.size());
                aliasesByColumn.put(item.column(), alias);
            }
            edits.insertAfter(item.expression(), "AS " + alias);
        }
    }

    private void project(SyntaxNode clause, boolean aggregates) {
        ReturnBody body = ReturnBody.of(clause);
        body.syntax().child("DISTINCT").ifPresent(distinct -> {
            if (!aggregates) {
                throw choice.unfit(clause, "compares the groups", OptionalInt.empty());
            }
            edits.replace(distinct, "");
        });
        List<String> added = new ArrayList<>(body.star() ? List.of() : carried);
        ExpressionReader items =
                new ExpressionReader(query, grouping.standIns(), estimated, operand -> carry(operand, added), divisors);
        Map<String, EstimatedExpression> visible = new LinkedHashMap<>(estimated);
        Map<String, EstimatedExpression> kept = new LinkedHashMap<>(body.star() ? estimated : Map.of());
        for (ReturnBody.Item item : body.items()) {
            String name = aliasesByColumn.getOrDefault(item.column(), item.column());
            visible.remove(name);
            kept.remove(name);
            if (items.firstEstimate(item.expression()).isPresent()) {
                kept.put(name, readColumn(item, items, clause.is("returnClause")));
            }
        }
        visible.putAll(kept);
        edits.insertAfter(
                body.itemList(), added.stream().map(item -> ", " + item).collect(Collectors.joining()));
        choice.readModifiers(body.syntax(), withoutOperands(visible));
        clause.child("whereClause")
                .ifPresent(where -> choice.readFilter(where.children().get(1), withoutOperands(visible)));
        estimated = kept;
    }

    private EstimatedExpression readColumn(ReturnBody.Item item, ExpressionReader items, boolean returned) {
        // Were Neo4j to name a returned column otherwise, it would go out without bounds.
        boolean named = item.alias().isPresent() || !returned || query.columns().contains(item.column());
        return items.read(item.expression())
                .filter(expression -> named)
                .orElseThrow(() -> UnfitShapeException.ofColumn(
                        item.expression(), "does more to an estimate than arithmetic and rounding", item.column()));
    }

    private EstimatedExpression carry(SyntaxNode operand, List<String> items) {
        TextEdits own = new TextEdits(query.statement().text());
        grouping.standIns().forEach(own::replace);
        String variable = query.freshName("operand" + carried.size());
        items.add(own.between(operand, operand) + " AS " + variable);
        carried.add(variable);
        return new EstimatedExpression.Operand(variable);
    }

    /** For what needs no bounds, such as a sort key. */
    private ExpressionReader withoutOperands(Map<String, EstimatedExpression> variables) {
        return new ExpressionReader(
                query, grouping.standIns(), variables, operand -> new EstimatedExpression.Operand(""), divisors);
    }
}
