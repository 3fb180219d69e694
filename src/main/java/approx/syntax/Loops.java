package approx.syntax;

import approx.logic.Term;
import approx.logic.Var;
import approx.value.Arithmetic;
import approx.value.Logic;
import approx.value.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Translates the expressions that run over a list. One over a list of pattern variables, such as {@code nodes(p)}, is
 * written out, so that its element is a variable like any other: patterns can use it, and the planner sees its tests.
 */
final class Loops {
    private Loops() {}

    /** {@code all}, {@code any}, {@code none} and {@code single}. */
    static Truth quantifier(Syntax syntax, Scope scope) {
        Translation translation = scope.translation();
        Syntax.Parts parts = syntax.parts();
        Syntax quantifier = parts.next();
        Syntax name = parts.past("LPAREN").take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        Syntax condition = parts.after("WHERE")
                .orElseThrow(() -> syntax.error(quantifier.text() + "(...) needs a condition. Add WHERE and one."));
        parts.end("RPAREN");

        Optional<List<Term>> known = Terms.entityList(list);
        Var element = translation.freshVariable(name.name(), Var.Kind.VALUE);
        List<Truth> tests = new ArrayList<>();
        for (Term value : known.orElse(List.of(new Term.Variable(element)))) {
            tests.add(Conditions.truth(condition, scope.with(name, value)));
        }
        if (quantifier.is("SINGLE")) {
            List<Term> truths =
                    tests.stream().map(test -> test.term(translation)).toList();
            return new Truth.Leaf(translation.apply(
                    Logic.SINGLE,
                    known.isPresent() ? Terms.list(truths) : new Term.Each(element, list, Terms.TRUE, truths.get(0))));
        }
        List<Truth> required = switch (quantifier.kind()) {
            case "ALL" -> tests;
            case "ANY", "NONE" -> tests.stream().map(Truth::negated).toList();
            default -> throw Refusals.of(quantifier);
        };
        Truth all = known.isPresent() ? Truth.all(required) : forAll(element, list, required.get(0), translation);
        return quantifier.is("ANY") ? all.negated() : all;
    }

    private static Truth forAll(Var element, Term list, Truth test, Translation translation) {
        Var soFar = translation.freshVariable("all", Var.Kind.VALUE);
        Term step = Truth.All.and(new Term.Variable(soFar), test.term(translation), translation);
        return new Truth.Leaf(new Term.Reduce(soFar, Terms.TRUE, element, list, step));
    }

    static Term comprehension(Syntax syntax, Scope scope) {
        Translation translation = scope.translation();
        Syntax.Parts parts = syntax.parts().past("LBRACKET");
        Syntax name = parts.take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        Optional<Syntax> filter = parts.after("WHERE");
        Syntax result = parts.after("BAR").orElse(name);
        parts.end("RBRACKET");

        Optional<List<Term>> known = Terms.entityList(list);
        if (known.isEmpty()) {
            Var element = translation.freshVariable(name.name(), Var.Kind.VALUE);
            Scope inner = scope.with(name, new Term.Variable(element));
            return translation.apply(
                    Sizes.BOUNDED,
                    new Term.Each(element, list, passes(filter, inner), Expressions.value(result, inner)));
        }
        List<Term> pieces = new ArrayList<>();
        for (Term element : known.get()) {
            Scope inner = scope.with(name, element);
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

    private static Term passes(Optional<Syntax> filter, Scope scope) {
        return filter.map(condition -> Conditions.truth(condition, scope).term(scope.translation()))
                .orElse(Terms.TRUE);
    }

    static Term reduce(Syntax syntax, Scope scope) {
        Translation translation = scope.translation();
        Syntax.Parts parts = syntax.parts().past("REDUCE", "LPAREN");
        Syntax accumulatorName = parts.take("variable");
        Term initial = Expressions.value(parts.past("EQ").next(), scope);
        Syntax elementName = parts.past("COMMA").take("variable");
        Term list = Expressions.value(parts.past("IN").next(), scope);
        if (elementName.name().equals(accumulatorName.name())) {
            throw elementName.error("The two variables of reduce() have the same name. Rename one.");
        }
        Var accumulator = translation.freshVariable(accumulatorName.name(), Var.Kind.VALUE);
        Var element = translation.freshVariable(elementName.name(), Var.Kind.VALUE);
        Scope inner = scope.with(accumulatorName, new Term.Variable(accumulator))
                .with(elementName, new Term.Variable(element));
        Term step = Expressions.value(parts.past("BAR").last("RPAREN"), inner);
        return new Term.Reduce(accumulator, initial, element, list, translation.apply(Sizes.BOUNDED, step));
    }
}
