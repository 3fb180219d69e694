package approx.aggregate.query;

import approx.delegate.ReadOnlyQuery;
import approx.syntax.cypher.Literals;
import approx.syntax.tree.SyntaxNode;
import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/** The numbers that are known before a query runs. */
final class Constants {
    private Constants() {}

    /** The value of a literal or a parameter, if it is a finite number. */
    static Optional<NumberValue> number(ReadOnlyQuery query, SyntaxNode expression) {
        SyntaxNode bare = expression.unparenthesized();
        AnyValue value = Values.NO_VALUE;
        if (bare.is("numberLiteral")) {
            value = Literals.number(bare);
        } else if (bare.is("parameter")) {
            value = query.params().get(bare.children().get(1).name());
        }
        return value instanceof NumberValue number && Double.isFinite(number.doubleValue())
                ? Optional.of(number)
                : Optional.empty();
    }
}
