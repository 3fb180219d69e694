package approx.syntax;

import approx.logic.Term;
import approx.value.Logic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Translates an expression where a truth value is wanted. */
final class Conditions {
    /** The largest operands of XOR that are written twice, which lets the planner see inside them. */
    private static final int SMALL_XOR = 200;

    private Conditions() {}

    /** Whether the expression has a truth value by its form alone. */
    static boolean isCondition(Syntax syntax) {
        return switch (syntax.kind()) {
            case "expression",
                    "expression11",
                    "expression10",
                    "expression9",
                    "expression8",
                    "expression7",
                    "existsExpression",
                    "listItemsPredicate" -> true;
            case "functionInvocation" -> Calls.Call.of(syntax).isCondition();
            default -> false;
        };
    }

    static Truth truth(Syntax syntax, Scope scope) {
        scope.translation().spend(1, syntax);
        return switch (syntax.kind()) {
            case "expression" -> Truth.any(operands(syntax, "OR", scope));
            case "expression11" -> xor(syntax, scope);
            case "expression10" -> Truth.all(operands(syntax, "AND", scope));
            case "expression9" -> not(syntax, scope);
            case "expression8" -> Comparisons.chain(syntax, scope);
            case "expression7" -> Comparisons.postfix(syntax, scope);
            case "parenthesizedExpression" -> truth(Expressions.inParentheses(syntax), scope);
            case "existsExpression" -> Truth.of(Subqueries.exists(syntax, scope));
            case "patternExpression" -> Truth.of(Subqueries.patternExists(syntax, scope));
            case "listItemsPredicate" -> Loops.quantifier(syntax, scope);
            case "expression2" -> labelTest(syntax, scope).orElseGet(() -> coerced(syntax, scope));
            default -> isCondition(syntax) ? Calls.truth(Calls.Call.of(syntax), scope) : coerced(syntax, scope);
        };
    }

    private static Truth coerced(Syntax syntax, Scope scope) {
        Term value = Expressions.value(syntax, scope);
        if (Terms.entity(value).isPresent() || value instanceof Term.PathOf) {
            throw syntax.error("A node, relationship or path is not a condition. Test a label or a property of it.");
        }
        return new Truth.Leaf(
                value instanceof Term.Holds ? value : scope.translation().apply(Logic.PREDICATE, value));
    }

    /** {@code variable:Label}, the one look-up that is a condition. */
    private static Optional<Truth> labelTest(Syntax syntax, Scope scope) {
        List<Syntax> chain = syntax.children();
        Syntax.Parts postfix = chain.get(1).parts();
        return chain.size() == 2 && chain.get(0).is("variable") && postfix.at("labelExpression")
                ? Optional.of(Labels.test(postfix.last(), scope.resolve(chain.get(0)), scope))
                : Optional.empty();
    }

    private static List<Truth> operands(Syntax chain, String connective, Scope scope) {
        List<Truth> operands = new ArrayList<>();
        Syntax.Parts parts = chain.parts();
        do {
            operands.add(truth(parts.next(), scope));
        } while (parts.skip(connective));
        parts.end();
        return operands;
    }

    private static Truth not(Syntax syntax, Scope scope) {
        Syntax.Parts parts = syntax.parts();
        boolean negated = false;
        while (parts.skip("NOT")) {
            negated = !negated;
        }
        Truth operand = truth(parts.last(), scope);
        return negated ? operand.negated() : operand;
    }

    private static Truth xor(Syntax chain, Scope scope) {
        Translation translation = scope.translation();
        long before = translation.spent();
        List<Truth> operands = operands(chain, "XOR", scope);
        long size = translation.spent() - before;
        if (operands.size() == 2 && size <= SMALL_XOR) {
            translation.spend(size, chain);
            Truth left = operands.get(0);
            Truth right = operands.get(1);
            return Truth.any(
                    List.of(Truth.all(List.of(left, right.negated())), Truth.all(List.of(left.negated(), right))));
        }
        return new Truth.Leaf(translation.apply(
                Logic.XOR,
                operands.stream().map(operand -> operand.term(translation)).toList()));
    }
}
