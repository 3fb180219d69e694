package approx.aggregate.query;

import approx.aggregate.query.EstimatedExpression.NumberFunction;
import approx.aggregate.query.EstimatedExpression.Sign;
import approx.delegate.ReadOnlyQuery;
import approx.syntax.tree.SyntaxNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.EnumUtils;

/** Reads the expressions at one place of a tail, where some variables hold estimates. */
final class ExpressionReader {
    private final ReadOnlyQuery query;
    private final Map<SyntaxNode, String> standIns;
    private final Map<String, EstimatedExpression> estimated;
    private final Function<SyntaxNode, EstimatedExpression> operands;
    private final Set<Integer> divisors;

    /**
     * @param operands makes the value of an expression without estimates known
     * @param divisors gets the aggregates by which something is divided
     */
    ExpressionReader(
            ReadOnlyQuery query,
            Map<SyntaxNode, String> standIns,
            Map<String, EstimatedExpression> estimated,
            Function<SyntaxNode, EstimatedExpression> operands,
            Set<Integer> divisors) {
        this.query = query;
        this.standIns = standIns;
        this.estimated = estimated;
        this.operands = operands;
        this.divisors = divisors;
    }

    /** The first estimate that a piece of the query uses. */
    Optional<EstimatedExpression> firstEstimate(SyntaxNode node) {
        if (standIns.containsKey(node) || node.is("variable")) {
            return Optional.ofNullable(estimated.get(standIns.containsKey(node) ? standIns.get(node) : node.name()));
        }
        return node.children().stream()
                .flatMap(child -> firstEstimate(child).stream())
                .findFirst();
    }

    /** Empty if it does more to an estimate than arithmetic and rounding. */
    Optional<EstimatedExpression> read(SyntaxNode node) {
        Optional<EstimatedExpression> first = firstEstimate(node);
        if (first.isEmpty()) {
            return Optional.of(Constants.number(query, node)
                    .<EstimatedExpression>map(number -> new EstimatedExpression.Constant(Bounds.of(number)))
                    .orElseGet(() -> operands.apply(node)));
        }
        if (standIns.containsKey(node) || node.is("variable")) {
            return first;
        }
        List<SyntaxNode> parts = node.children();
        return switch (node.kind()) {
            case "parenthesizedExpression" -> read(parts.get(1));
            case "expression6", "expression5" -> chain(read(parts.get(0)), parts.subList(1, parts.size()));
            case "expression3" -> chain(Optional.of(new EstimatedExpression.Constant(new Bounds(0, 0, true))), parts);
            case "functionInvocation" -> call(node);
            default -> Optional.empty();
        };
    }

    /** @param rest signs and operands in turn */
    private Optional<EstimatedExpression> chain(Optional<EstimatedExpression> first, List<SyntaxNode> rest) {
        Optional<EstimatedExpression> left = first;
        for (int index = 0; index < rest.size() && left.isPresent(); index += 2) {
            Sign sign = EnumUtils.getEnum(Sign.class, rest.get(index).kind());
            EstimatedExpression right = read(rest.get(index + 1)).orElse(null);
            if (sign == null || right == null || (sign == Sign.DIVIDE && !right.addFactors(divisors))) {
                return Optional.empty();
            }
            left = Optional.of(new EstimatedExpression.Operation(left.get(), sign, right));
        }
        return left;
    }

    private Optional<EstimatedExpression> call(SyntaxNode call) {
        NumberFunction function = EnumUtils.getEnumIgnoreCase(NumberFunction.class, call.calledName());
        List<SyntaxNode> arguments = call.arguments();
        if (function == null
                || arguments.stream()
                        .skip(1)
                        .anyMatch(other -> firstEstimate(other).isPresent())) {
            return Optional.empty();
        }
        Optional<Double> digits = arguments.size() == 1
                ? Optional.of(0.0)
                : Constants.number(query, arguments.get(1)).map(number -> (double) number.longValue());
        return digits.flatMap(
                known -> read(arguments.get(0)).map(inner -> new EstimatedExpression.Applied(function, inner, known)));
    }
}
