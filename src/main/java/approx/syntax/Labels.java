package approx.syntax;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.value.LabelTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Translates label and type expressions, such as {@code :Person&!(Robot|Ghost)}. */
final class Labels {
    private static final Set<String> MODERN_SIGNS = Set.of("BAR", "AMPERSAND", "EXCLAMATION_MARK", "PERCENT");

    private Labels() {}

    /** @param subject a variable, a property or a constant, as it is written once for each name */
    static Truth test(Syntax labelExpression, Term subject, Scope scope) {
        return truth(body(labelExpression), subject, scope);
    }

    /** The types in alphabetical order, if the expression only lists some: {@code :A|B}. */
    static Optional<List<String>> alternatives(Syntax labelExpression) {
        Syntax body = body(labelExpression);
        if (body.contains(Labels::joinsWithColon)) {
            throw body.error("A relationship has one type, so :A:B cannot match. For either type, write :A|B.");
        }
        List<Syntax> operands = level(body).equals("labelExpression4") ? operands(body) : List.of(body);
        return operands.stream().allMatch(operand -> operand.is(Syntax.NAME))
                ? Optional.of(List.copyOf(
                        new TreeSet<>(operands.stream().map(Syntax::name).toList())))
                : Optional.empty();
    }

    private static Syntax body(Syntax labelExpression) {
        Syntax.Parts parts = labelExpression.parts();
        Syntax body = (parts.skip("IS") ? parts : parts.past("COLON")).last();
        if (body.contains(Labels::joinsWithColon) && body.contains(part -> MODERN_SIGNS.contains(part.kind()))) {
            throw body.error("A colon between labels cannot be mixed with |, &, ! or %. Write & for the colon.");
        }
        return body;
    }

    private static boolean joinsWithColon(Syntax syntax) {
        return level(syntax).equals("labelExpression3")
                && syntax.children().stream().anyMatch(child -> child.is("COLON"));
    }

    /** The grammar has each rule twice: behind a colon, and behind IS. */
    private static String level(Syntax syntax) {
        return syntax.kind().endsWith("Is")
                ? syntax.kind().substring(0, syntax.kind().length() - 2)
                : syntax.kind();
    }

    private static List<Syntax> operands(Syntax chain) {
        return chain.children().stream()
                .filter(child -> !child.is("BAR") && !child.is("COLON") && !child.is("AMPERSAND"))
                .toList();
    }

    private static Truth truth(Syntax syntax, Term subject, Scope scope) {
        scope.translation().spend(1, syntax);
        Syntax.Parts parts = syntax.parts();
        switch (level(syntax)) {
            case "labelExpression4", "labelExpression3" -> {
                List<Truth> operands = new ArrayList<>();
                for (Syntax operand : operands(syntax)) {
                    operands.add(truth(operand, subject, scope));
                }
                return level(syntax).equals("labelExpression4") ? Truth.any(operands) : Truth.all(operands);
            }
            case "labelExpression2" -> {
                boolean negated = false;
                while (parts.skip("EXCLAMATION_MARK")) {
                    negated = !negated;
                }
                Truth operand = truth(parts.last(), subject, scope);
                return negated ? operand.negated() : operand;
            }
            case "labelExpression1" -> {
                return truth(Expressions.inParentheses(syntax), subject, scope);
            }
            case "PERCENT" -> {
                return has(subject, Optional.empty(), scope);
            }
            case Syntax.NAME -> {
                return has(subject, Optional.of(syntax.name()), scope);
            }
            case "dynamicAnyAllExpression" ->
                throw syntax.error(
                        "Dynamic labels and types are not supported. Write $label IN labels(a), or type(r) = $type.");
            default -> throw Refusals.of(syntax);
        }
    }

    private static Truth has(Term subject, Optional<String> name, Scope scope) {
        Optional<Var> entity = Terms.entity(subject);
        if (entity.isPresent() && entity.get().isNode() && name.isPresent()) {
            return Truth.of(new Formula.HasLabel(entity.get(), name.get()));
        }
        Truth test = new Truth.Leaf(scope.translation().apply(new LabelTest(name), subject));
        // On a node or relationship the test is never null.
        return entity.isPresent() ? Truth.of(test.when(true)) : test;
    }
}
