package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.LabelTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Translates label and type expressions, such as {@code :Person&!(Robot|Ghost)}. */
final class LabelExpressions {
    private static final Set<String> MODERN_SIGNS = Set.of("BAR", "AMPERSAND", "EXCLAMATION_MARK", "PERCENT");

    private LabelExpressions() {}

    /** @param subject a variable, a property or a constant, as it is written once for each name */
    static TernaryCondition test(SyntaxNode labelExpression, Term subject, VariableScope scope) {
        return truth(body(labelExpression), subject, scope);
    }

    /** The types in alphabetical order, if the expression only lists some: {@code :A|B}. */
    static Optional<List<String>> alternatives(SyntaxNode labelExpression) {
        SyntaxNode body = body(labelExpression);
        if (body.contains(LabelExpressions::joinsWithColon)) {
            throw body.error("A relationship has one type, so :A:B cannot match. For either type, write :A|B.");
        }
        List<SyntaxNode> operands = level(body).equals("labelExpression4") ? operands(body) : List.of(body);
        return operands.stream().allMatch(operand -> operand.is(SyntaxNode.NAME))
                ? Optional.of(List.copyOf(
                        new TreeSet<>(operands.stream().map(SyntaxNode::name).toList())))
                : Optional.empty();
    }

    private static SyntaxNode body(SyntaxNode labelExpression) {
        SyntaxNode.Parts parts = labelExpression.parts();
        SyntaxNode body = (parts.skip("IS") ? parts : parts.past("COLON")).last();
        if (body.contains(LabelExpressions::joinsWithColon)
                && body.contains(part -> MODERN_SIGNS.contains(part.kind()))) {
            throw body.error("A colon between labels cannot be mixed with |, &, ! or %. Write & for the colon.");
        }
        return body;
    }

    private static boolean joinsWithColon(SyntaxNode syntax) {
        return level(syntax).equals("labelExpression3")
                && syntax.children().stream().anyMatch(child -> child.is("COLON"));
    }

    /** The grammar has each rule twice: behind a colon, and behind IS. */
    private static String level(SyntaxNode syntax) {
        return syntax.kind().endsWith("Is")
                ? syntax.kind().substring(0, syntax.kind().length() - 2)
                : syntax.kind();
    }

    private static List<SyntaxNode> operands(SyntaxNode chain) {
        return chain.children().stream()
                .filter(child -> !child.is("BAR") && !child.is("COLON") && !child.is("AMPERSAND"))
                .toList();
    }

    private static TernaryCondition truth(SyntaxNode syntax, Term subject, VariableScope scope) {
        scope.translation().spend(1, syntax);
        SyntaxNode.Parts parts = syntax.parts();
        switch (level(syntax)) {
            case "labelExpression4", "labelExpression3" -> {
                List<TernaryCondition> operands = new ArrayList<>();
                for (SyntaxNode operand : operands(syntax)) {
                    operands.add(truth(operand, subject, scope));
                }
                return level(syntax).equals("labelExpression4")
                        ? TernaryCondition.any(operands)
                        : TernaryCondition.all(operands);
            }
            case "labelExpression2" -> {
                boolean negated = false;
                while (parts.skip("EXCLAMATION_MARK")) {
                    negated = !negated;
                }
                TernaryCondition operand = truth(parts.last(), subject, scope);
                return negated ? operand.negated() : operand;
            }
            case "labelExpression1" -> {
                return truth(Expressions.inParentheses(syntax), subject, scope);
            }
            case "PERCENT" -> {
                return has(subject, Optional.empty(), scope);
            }
            case SyntaxNode.NAME -> {
                return has(subject, Optional.of(syntax.name()), scope);
            }
            case "dynamicAnyAllExpression" ->
                throw syntax.error("Dynamic labels and types are not supported here." + Refusals.USE_RUN);
            default -> throw Refusals.of(syntax);
        }
    }

    private static TernaryCondition has(Term subject, Optional<String> name, VariableScope scope) {
        Optional<Var> entity = Terms.entity(subject);
        if (entity.isPresent() && entity.get().isNode() && name.isPresent()) {
            return TernaryCondition.of(new Formula.HasLabel(entity.get(), name.get()));
        }
        TernaryCondition test = new TernaryCondition.Atom(scope.translation().apply(new LabelTest(name), subject));
        // On a node or relationship the test is never null.
        return entity.isPresent() ? TernaryCondition.of(test.when(true)) : test;
    }
}
