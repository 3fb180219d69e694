package approx.aggregate.query;

import approx.syntax.tree.SyntaxNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The power of a node's degree with which a value may grow: 0 for a property, 1 for a count of its relationships, 2 for
 * a product of two. Where it is above 0, the draws must meet the hubs although each is only one row.
 */
final class ValueGrowth {
    /** For {@code ^}. No screening short of a pass meets what a higher power would ask. */
    private static final int ANY_POWER = 4;

    private final Map<String, Integer> ofVariables = new HashMap<>();

    /** @param clauses those that give the variables their values */
    ValueGrowth(List<SyntaxNode> clauses) {
        clauses.stream().flatMap(clause -> clause.descendants().stream()).forEach(this::bind);
    }

    private void bind(SyntaxNode node) {
        if (node.kind().matches("returnItem|letItem|unwindClause|forListClause|procedureResultItem")) {
            int power =
                    node.is("procedureResultItem") ? 1 : ofChildren(node).max().orElse(0);
            int ofElement = node.kind().endsWith("Clause") ? Math.max(0, power - 1) : power;
            node.children("variable").forEach(variable -> ofVariables.merge(variable.name(), ofElement, Math::max));
        }
    }

    int of(SyntaxNode expression) {
        return switch (expression.kind()) {
            case "variable" -> ofVariables.getOrDefault(expression.name(), 0);
            case "existsExpression", "patternExpression", "expression8" -> 0;
            case "countStar" -> 1;
            case "countExpression", "collectExpression", "patternComprehension" -> 1 + most(expression);
            case "expression5" -> ofChildren(expression).sum();
            case "expression4" -> ANY_POWER * most(expression);
            case "functionInvocation" -> ofCall(expression);
            default -> most(expression);
        };
    }

    private int ofCall(SyntaxNode call) {
        String name = call.calledName();
        return most(call) + (name.matches("count|collect|sum|.*degree.*") ? 1 : 0);
    }

    private int most(SyntaxNode node) {
        return ofChildren(node).max().orElse(0);
    }

    private IntStream ofChildren(SyntaxNode node) {
        return node.children().stream().mapToInt(this::of);
    }
}
