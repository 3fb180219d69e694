package approx.aggregate.query;

import approx.aggregate.statistic.AggregateFunction;
import approx.delegate.ReadOnlyQuery;
import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.values.storable.NumberValue;

/** The RETURN or WITH that aggregates: its keys, its aggregates, and the variables of ours that stand for them. */
final class GroupingClause {
    private final ReadOnlyQuery query;
    private final ValueGrowth growth;
    private final ReturnBody body;
    private final List<SyntaxNode> keys = new ArrayList<>();
    private final List<AggregateCall> aggregates = new ArrayList<>();
    private final IdentityHashMap<SyntaxNode, String> standIns = new IdentityHashMap<>();

    GroupingClause(ReadOnlyQuery query, SyntaxNode clause, ValueGrowth growth) {
        this.query = query;
        this.growth = growth;
        this.body = ReturnBody.of(clause);
        if (body.star() || body.syntax().child("groupBy").isPresent()) {
            throw new UnfitShapeException(body.syntax(), "does not list its keys as columns");
        }
        for (ReturnBody.Item item : body.items()) {
            if (!query.aggregates(item.expression())) {
                standIns.put(item.expression(), keyVariable(keys.size()));
                keys.add(item.expression());
            }
        }
        body.items().stream()
                .filter(item -> !standIns.containsKey(item.expression()))
                .forEach(item -> findStandIns(item.expression(), item.column(), false));
        Stream.of(body.syntax().child("orderBy"), clause.child("whereClause"))
                .flatMap(Optional::stream)
                .forEach(modifier -> findStandIns(modifier, modifier.text(), true));
    }

    List<SyntaxNode> keys() {
        return keys;
    }

    List<AggregateCall> aggregates() {
        return aggregates;
    }

    /** For each key or aggregate in the clause, wherever it stands, the variable that holds its value in the tail. */
    Map<SyntaxNode, String> standIns() {
        return standIns;
    }

    String keyVariable(int index) {
        return query.freshName("key" + index);
    }

    String aggregateVariable(int index) {
        return query.freshName("aggregate" + index);
    }

    /** @param seesAliases the node stands behind the columns, whose names hide earlier variables */
    private void findStandIns(SyntaxNode node, String column, boolean seesAliases) {
        OptionalInt key = IntStream.range(0, keys.size())
                .filter(index -> sameWords(keys.get(index), node))
                .findFirst();
        if (key.isPresent() && !(seesAliases && node.contains(this::isRedefined))) {
            standIns.put(node, keyVariable(key.getAsInt()));
        } else if (isAggregateCall(node)) {
            if (seesAliases && node.contains(this::isRedefined)) {
                throw new UnfitShapeException(node, "names a variable that a column hides");
            }
            standIns.put(node, aggregateVariable(indexOf(node, column)));
        } else if (key.isPresent()
                || node.is("regularQuery")
                || (node.is("variable") && !(seesAliases && isAlias(node)))) {
            throw UnfitShapeException.ofColumn(node, "is neither a key nor an aggregate", column);
        } else {
            node.children().forEach(child -> findStandIns(child, column, seesAliases));
        }
    }

    private boolean isAggregateCall(SyntaxNode node) {
        return query.aggregates(node) && node.children().stream().noneMatch(query::aggregates);
    }

    private boolean isAlias(SyntaxNode variable) {
        return itemsNamedBy(variable).findAny().isPresent();
    }

    private boolean isRedefined(SyntaxNode node) {
        return node.is("variable") && itemsNamedBy(node).anyMatch(item -> !sameWords(item.expression(), node));
    }

    private Stream<ReturnBody.Item> itemsNamedBy(SyntaxNode variable) {
        return body.items().stream()
                .filter(item -> item.alias().isPresent() && item.column().equals(variable.name()));
    }

    private int indexOf(SyntaxNode call, String column) {
        for (int index = 0; index < aggregates.size(); index++) {
            if (sameWords(aggregates.get(index).syntax(), call)) {
                return index;
            }
        }
        aggregates.add(read(call, column));
        return aggregates.size() - 1;
    }

    private AggregateCall read(SyntaxNode call, String column) {
        if (call.is("countStar")) {
            return new AggregateCall(call, column, AggregateFunction.COUNT, Optional.empty(), 0, 0);
        }
        AggregateFunction function = AggregateFunction.named(call.calledName())
                .orElseThrow(() -> UnfitShapeException.ofColumn(call, "needs all rows", column));
        SyntaxNode argument = call.arguments().get(0);
        double percentile = 0;
        if (function.isPercentile()) {
            percentile = Constants.number(query, call.arguments().get(1))
                    .map(NumberValue::doubleValue)
                    .filter(value -> value > 0 && value < 1)
                    .orElseThrow(() ->
                            UnfitShapeException.ofColumn(call, "has no fixed percentile between 0 and 1", column));
        }
        int power = function.addsValues() ? growth.of(argument) * (function.isDeviation() ? 2 : 1) : 0;
        return new AggregateCall(call, column, function, Optional.of(argument), percentile, power);
    }

    private static boolean sameWords(SyntaxNode first, SyntaxNode second) {
        if (!first.is(second.kind())
                || first.children().size() != second.children().size()) {
            return false;
        }
        if (first.children().isEmpty()) {
            boolean isName = first.is("variable") || first.is(SyntaxNode.NAME);
            return isName ? first.name().equals(second.name()) : first.text().equals(second.text());
        }
        return IntStream.range(0, first.children().size())
                .allMatch(index ->
                        sameWords(first.children().get(index), second.children().get(index)));
    }
}
