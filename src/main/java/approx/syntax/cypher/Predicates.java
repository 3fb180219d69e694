package approx.syntax.cypher;

import approx.logic.Term;
import approx.syntax.tree.SyntaxNode;
import approx.value.Logic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Translates an expression where a truth value is wanted. */
final class Predicates {
    /** The largest operands of XOR that are written twice, which lets the planner see inside them. */
    private static final int SMALL_XOR = 200;

    private Predicates() {}

    /** Whether the expression has a truth value by its form alone. */
    static boolean isCondition(SyntaxNode syntax) {
        return switch (syntax.kind()) {
            case "expression",
                    "expression11",
                    "expression10",
                    "expression9",
                    "expression8",
                    "expression7",
                    "existsExpression",
                    "listItemsPredicate" -> true;
            case "functionInvocation" -> FunctionCalls.FunctionCall.of(syntax).isCondition();
            default -> false;
        };
    }

    static TernaryCondition truth(SyntaxNode syntax, VariableScope scope) {
        scope.translation().spend(1, syntax);
        return switch (syntax.kind()) {
            case "expression" -> TernaryCondition.any(operands(syntax, "OR", scope));
            case "expression11" -> xor(syntax, scope);
            case "expression10" -> TernaryCondition.all(operands(syntax, "AND", scope));
            case "expression9" -> not(syntax, scope);
            case "expression8" -> Comparisons.chain(syntax, scope);
            case "expression7" -> Comparisons.postfix(syntax, scope);
            case "parenthesizedExpression" -> truth(Expressions.inParentheses(syntax), scope);
            case "existsExpression" -> TernaryCondition.of(Subqueries.exists(syntax, scope));
            case "patternExpression" -> TernaryCondition.of(Subqueries.patternExists(syntax, scope));
            case "listItemsPredicate" -> ListExpressions.quantifier(syntax, scope);
            case "expression2" -> labelTest(syntax, scope).orElseGet(() -> coerced(syntax, scope));
            default ->
                isCondition(syntax)
                        ? FunctionCalls.truth(FunctionCalls.FunctionCall.of(syntax), scope)
                        : coerced(syntax, scope);
        };
    }

    private static TernaryCondition coerced(SyntaxNode syntax, VariableScope scope) {
        Term value = Expressions.value(syntax, scope);
        if (Terms.entity(value).isPresent() || value instanceof Term.PathOf) {
            throw syntax.error("A node, relationship or path is not a condition. Test a label or a property of it.");
        }
        return new TernaryCondition.Atom(
                value instanceof Term.Holds ? value : scope.translation().apply(Logic.PREDICATE, value));
    }

    /** {@code variable:Label}, the one look-up that is a condition. */
    private static Optional<TernaryCondition> labelTest(SyntaxNode syntax, VariableScope scope) {
        List<SyntaxNode> chain = syntax.children();
        SyntaxNode.Parts postfix = chain.get(1).parts();
        return chain.size() == 2 && chain.get(0).is("variable") && postfix.at("labelExpression")
                ? Optional.of(LabelExpressions.test(postfix.last(), scope.resolve(chain.get(0)), scope))
                : Optional.empty();
    }

    private static List<TernaryCondition> operands(SyntaxNode chain, String connective, VariableScope scope) {
        List<TernaryCondition> operands = new ArrayList<>();
        SyntaxNode.Parts parts = chain.parts();
        do {
            operands.add(truth(parts.next(), scope));
        } while (parts.skip(connective));
        parts.end();
        return operands;
    }

    private static TernaryCondition not(SyntaxNode syntax, VariableScope scope) {
        SyntaxNode.Parts parts = syntax.parts();
        boolean negated = false;
        while (parts.skip("NOT")) {
            negated = !negated;
        }
        TernaryCondition operand = truth(parts.last(), scope);
        return negated ? operand.negated() : operand;
    }

    private static TernaryCondition xor(SyntaxNode chain, VariableScope scope) {
        Translation translation = scope.translation();
        long before = translation.spent();
        List<TernaryCondition> operands = operands(chain, "XOR", scope);
        long size = translation.spent() - before;
        if (operands.size() == 2 && size <= SMALL_XOR) {
            translation.spend(size, chain);
            TernaryCondition left = operands.get(0);
            TernaryCondition right = operands.get(1);
            return TernaryCondition.any(List.of(
                    TernaryCondition.all(List.of(left, right.negated())),
                    TernaryCondition.all(List.of(left.negated(), right))));
        }
        return new TernaryCondition.Atom(translation.apply(
                Logic.XOR,
                operands.stream().map(operand -> operand.term(translation)).toList()));
    }
}
