package approx.aggregate.query;

import approx.delegate.ReadOnlyQuery;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.neo4j.values.storable.NumberValue;

/**
 * Follows the orders, limits and filters of a tail, to tell which groups it keeps. It refuses any choice that depends on
 * the small groups, of which a sample knows least.
 */
final class ChoiceReader {
    private static final int MOST_TOP_GROUPS = 10_000;
    private static final String SMALL_GROUPS = "depends on the small groups";

    private final ReadOnlyQuery query;
    private final List<AggregateCall> aggregates;
    private final boolean grouped;
    private final List<GroupChoice.Threshold> thresholds = new ArrayList<>();
    private Optional<GroupChoice.Top> top = Optional.empty();

    private Optional<Order> order = Optional.empty();

    /** A clause may have dropped or repeated groups. */
    private boolean reshaped;

    /**
     * @param estimated whether any sort key is an estimate
     * @param descendingTotal the count or sum whose largest come first
     */
    private record Order(SyntaxNode syntax, boolean estimated, OptionalInt descendingTotal) {}

    ChoiceReader(ReadOnlyQuery query, List<AggregateCall> aggregates, boolean grouped) {
        this.query = query;
        this.aggregates = aggregates;
        this.grouped = grouped;
    }

    GroupChoice choice() {
        return new GroupChoice(List.copyOf(thresholds), top);
    }

    void reshape() {
        reshaped = true;
    }

    /** @param modifiers a node with ORDER BY, SKIP and LIMIT among its children */
    void readModifiers(SyntaxNode modifiers, ExpressionReader expressions) {
        modifiers.child("orderBy").ifPresent(orderBy -> order = Optional.of(readOrder(orderBy, expressions)));
        Optional<SyntaxNode> skip = modifiers.child("skip");
        Optional<SyntaxNode> limit = modifiers.child("limit");
        if (skip.isEmpty() && limit.isEmpty()) {
            return;
        }
        if (areGroupsKnown()) {
            if (order.isPresent() && order.get().estimated() && (grouped || reshaped)) {
                throw unfit(order.get().syntax(), "chooses rows by an estimate", OptionalInt.empty());
            }
        } else if (skip.isPresent()) {
            throw unfit(skip.get(), "depends on the number of groups", OptionalInt.empty());
        } else if (order.isPresent()) {
            top = Optional.of(readTop(order.get(), limit.orElseThrow()));
        }
        reshaped |= grouped;
    }

    private boolean areGroupsKnown() {
        return !grouped || top.isPresent();
    }

    private Order readOrder(SyntaxNode orderBy, ExpressionReader expressions) {
        OptionalInt descendingTotal = OptionalInt.empty();
        List<SyntaxNode> items = orderBy.children("orderItem");
        for (SyntaxNode item : items) {
            SyntaxNode key = item.children().get(0);
            if (expressions.firstEstimate(key).isEmpty()) {
                continue;
            }
            OptionalInt total = total(expressions
                    .read(key)
                    .orElseThrow(() -> unfit(key, "is no arithmetic on estimates", OptionalInt.empty())));
            if (item.equals(items.get(0)) && total.isPresent() && !areGroupsKnown()) {
                if (item.children().stream().skip(1).noneMatch(ChoiceReader::isDescending)) {
                    throw unfit(orderBy, SMALL_GROUPS, total);
                }
                descendingTotal = total;
            }
        }
        return new Order(orderBy, expressions.firstEstimate(orderBy).isPresent(), descendingTotal);
    }

    private static boolean isDescending(SyntaxNode direction) {
        return direction.contains(word -> word.kind().startsWith("DESC"));
    }

    private GroupChoice.Top readTop(Order sorted, SyntaxNode limit) {
        if (sorted.descendingTotal().isEmpty() || reshaped) {
            throw unfit(sorted.syntax(), "with a LIMIT " + SMALL_GROUPS, sorted.descendingTotal());
        }
        return Constants.number(query, limit.children().get(1))
                .filter(groups -> groups.longValue() > 0 && groups.longValue() <= MOST_TOP_GROUPS)
                .map(groups -> new GroupChoice.Top(sorted.descendingTotal().getAsInt(), (int) groups.longValue()))
                .orElseThrow(() -> unfit(limit, "is no number from 1 to " + MOST_TOP_GROUPS, sorted.descendingTotal()));
    }

    void readFilter(SyntaxNode condition, ExpressionReader expressions) {
        SyntaxNode bare = condition.unparenthesized();
        Optional<EstimatedExpression> used = expressions.firstEstimate(bare);
        if (used.isEmpty()) {
            reshape();
        } else if (bare.is("expression10")) {
            bare.children().stream().filter(part -> !part.is("AND")).forEach(part -> readFilter(part, expressions));
        } else {
            thresholds.add(threshold(bare, expressions)
                    .filter(threshold -> top.isEmpty())
                    .orElseThrow(() -> unfit(
                            bare,
                            "is no lower limit on a count or sum",
                            used.get().risesWith())));
        }
    }

    private Optional<GroupChoice.Threshold> threshold(SyntaxNode comparison, ExpressionReader expressions) {
        List<SyntaxNode> parts = comparison.children();
        if (!comparison.is("expression8")
                || parts.size() != 3
                || !parts.get(1).kind().matches("[GL][TE]")) {
            return Optional.empty();
        }
        String sign = parts.get(1).kind();
        Optional<NumberValue> least = Constants.number(query, parts.get(sign.startsWith("G") ? 2 : 0))
                .filter(number -> number.doubleValue() > 0);
        return least.flatMap(number -> expressions
                .read(parts.get(sign.startsWith("G") ? 0 : 2))
                .filter(larger -> larger instanceof EstimatedExpression.OfAggregate
                        && total(larger).isPresent())
                .map(larger ->
                        new GroupChoice.Threshold(total(larger).getAsInt(), number.doubleValue(), sign.endsWith("E"))));
    }

    private OptionalInt total(EstimatedExpression expression) {
        return expression.risesWith().stream()
                .filter(index -> aggregates.get(index).function().isTotal())
                .findFirst();
    }

    /** @param aggregate the one to name; the first if none is more to blame than another */
    UnfitShapeException unfit(SyntaxNode part, String reason, OptionalInt aggregate) {
        return UnfitShapeException.ofColumn(
                part, reason, aggregates.get(aggregate.orElse(0)).column());
    }
}
