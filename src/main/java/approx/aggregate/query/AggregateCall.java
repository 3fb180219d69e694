package approx.aggregate.query;

import approx.aggregate.statistic.AggregateFunction;
import approx.syntax.tree.SyntaxNode;
import java.util.Optional;

/**
 * An aggregate as the query has it.
 *
 * @param column the first in which it stands
 * @param argument empty for {@code count(*)}
 * @param percentile unused by the other functions
 * @param growth see {@link ValueGrowth}
 */
public record AggregateCall(
        SyntaxNode syntax,
        String column,
        AggregateFunction function,
        Optional<SyntaxNode> argument,
        double percentile,
        int growth) {
    public boolean isDistinct() {
        return syntax.child("DISTINCT").isPresent();
    }

    public UnfitShapeException unfit(String reason) {
        return UnfitShapeException.ofColumn(syntax, reason, column);
    }
}
