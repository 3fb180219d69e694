package approx.syntax.cypher;

import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.Arithmetic;
import approx.value.Logic;
import approx.value.ValueLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Translates the expressions that run over a list. One over a list of pattern variables, such as {@code nodes(p)}, is
 * written out, so that its element is a variable like any other: patterns can use it, and the planner sees its tests.
 */
final class ListExpressions {
    private ListExpressions() {}

    /** {@code all}, {@code any}, {@code none} and {@code single}. */
    static TernaryCondition quantifier(SyntaxNode syntax, VariableScope scope) {
        Translation translation = scope.translation();
        SyntaxNode.Parts parts = syntax.parts();
        SyntaxNode quantifier = parts.next();
        SyntaxNode name = parts.past("LPAREN").take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        SyntaxNode condition = parts.after("WHERE")
                .orElseThrow(() -> syntax.error(quantifier.text() + "(...) needs a condition. Add WHERE and one."));
        parts.end("RPAREN");

        Optional<List<Term>> known = Terms.entityList(list);
        Var element = translation.freshVariable(name.name(), Var.Kind.VALUE);
        List<TernaryCondition> tests = new ArrayList<>();
        for (Term value : known.orElse(List.of(elementOf(list, element)))) {
            tests.add(Predicates.truth(condition, scope.with(name, value)));
        }
        if (quantifier.is("SINGLE")) {
            List<Term> truths =
                    tests.stream().map(test -> test.term(translation)).toList();
            return new TernaryCondition.Atom(translation.apply(
                    Logic.SINGLE,
                    known.isPresent() ? Terms.list(truths) : new Term.Each(element, list, Terms.TRUE, truths.get(0))));
        }
        List<TernaryCondition> required = switch (quantifier.kind()) {
            case "ALL" -> tests;
            case "ANY", "NONE" -> tests.stream().map(TernaryCondition::negated).toList();
            default -> throw Refusals.of(quantifier);
        };
        TernaryCondition all = known.isPresent()
                ? TernaryCondition.all(required)
                : forAll(element, list, required.get(0), translation);
        return quantifier.is("ANY") ? all.negated() : all;
    }

    /** A null list may be one of nodes from an optional pattern, and a pattern can hold a null but no other value. */
    private static Term elementOf(Term list, Var element) {
        return list.equals(Terms.NULL) ? Terms.NULL : new Term.Variable(element);
    }

    private static TernaryCondition forAll(Var element, Term list, TernaryCondition test, Translation translation) {
        Var soFar = translation.freshVariable("all", Var.Kind.VALUE);
        Term step = TernaryCondition.All.and(new Term.Variable(soFar), test.term(translation), translation);
        return new TernaryCondition.Atom(new Term.Reduce(soFar, Terms.TRUE, element, list, step));
    }

    static Term comprehension(SyntaxNode syntax, VariableScope scope) {
        Translation translation = scope.translation();
        SyntaxNode.Parts parts = syntax.parts().past("LBRACKET");
        SyntaxNode name = parts.take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        Optional<SyntaxNode> filter = parts.after("WHERE");
        SyntaxNode result = parts.after("BAR").orElse(name);
        parts.end("RBRACKET");

        Optional<List<Term>> known = Terms.entityList(list);
        if (known.isEmpty()) {
            Var element = translation.freshVariable(name.name(), Var.Kind.VALUE);
            VariableScope inner = scope.with(name, elementOf(list, element));
            return translation.apply(
                    ValueLimits.BOUNDED,
                    new Term.Each(element, list, passes(filter, inner), Expressions.value(result, inner)));
        }
        List<Term> pieces = new ArrayList<>();
        for (Term element : known.get()) {
            VariableScope inner = scope.with(name, element);
            Term value = Expressions.value(result, inner);
            pieces.add(
                    filter.isEmpty()
                            ? value
                            : Terms.conditional(passes(filter, inner), Terms.list(List.of(value)), Terms.EMPTY_LIST));
        }
        return filter.isEmpty() || pieces.isEmpty()
                ? new Term.ListOf(List.copyOf(pieces))
                : Terms.balanced(pieces, (left, right) -> translation.apply(Arithmetic.ADD, left, right));
    }

    private static Term passes(Optional<SyntaxNode> filter, VariableScope scope) {
        return filter.map(condition -> Predicates.truth(condition, scope).term(scope.translation()))
                .orElse(Terms.TRUE);
    }

    static Term reduce(SyntaxNode syntax, VariableScope scope) {
        Translation translation = scope.translation();
        SyntaxNode.Parts parts = syntax.parts().past("REDUCE", "LPAREN");
        SyntaxNode accumulatorName = parts.take("variable");
        Term initial = Expressions.value(parts.past("EQ").next(), scope);
        SyntaxNode elementName = parts.past("COMMA").take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        if (elementName.name().equals(accumulatorName.name())) {
            throw elementName.error("The two variables of reduce() have the same name. Rename one.");
        }
        Var accumulator = translation.freshVariable(accumulatorName.name(), Var.Kind.VALUE);
        Var element = translation.freshVariable(elementName.name(), Var.Kind.VALUE);
        VariableScope inner = scope.with(accumulatorName, new Term.Variable(accumulator))
                .with(elementName, new Term.Variable(element));
        Term step = Expressions.value(parts.past("BAR").last("RPAREN"), inner);
        return new Term.Reduce(accumulator, initial, element, list, translation.apply(ValueLimits.BOUNDED, step));
    }
}
