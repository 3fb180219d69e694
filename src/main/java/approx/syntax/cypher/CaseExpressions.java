package approx.syntax.cypher;

import approx.logic.Term;
import approx.syntax.tree.SyntaxNode;
import approx.value.Comparison;
import approx.value.Subscript;
import java.util.ArrayList;
import java.util.List;

/** Translates both forms of CASE. */
final class CaseExpressions {
    /** The most alternatives that are put inside one another. */
    private static final int NESTED_ALTERNATIVES = 8;

    private record Alternative(Term condition, Term result) {}

    private CaseExpressions() {}

    static Term value(SyntaxNode syntax, VariableScope scope) {
        SyntaxNode.Parts parts = syntax.parts().past("CASE");
        List<Alternative> alternatives = new ArrayList<>();
        if (syntax.is("caseExpression")) {
            while (parts.at("caseAlternative")) {
                SyntaxNode.Parts alternative = parts.next().parts().past("WHEN");
                alternatives.add(alternative(Predicates.truth(alternative.next(), scope), alternative, scope));
            }
            return choose(alternatives, parts, scope);
        }
        SyntaxNode subject = parts.next();
        return Terms.let(
                Expressions.value(subject, scope),
                value -> {
                    while (parts.at("extendedCaseAlternative")) {
                        alternatives.add(comparing(new Comparisons.Operand(value, 1, subject), parts.next(), scope));
                    }
                    return choose(alternatives, parts, scope);
                },
                scope.translation());
    }

    private static Alternative comparing(Comparisons.Operand subject, SyntaxNode alternative, VariableScope scope) {
        SyntaxNode.Parts parts = alternative.parts().past("WHEN");
        List<TernaryCondition> tests = new ArrayList<>();
        do {
            SyntaxNode when = parts.take("extendedWhen");
            tests.add(
                    when.children().size() > 1
                            ? Comparisons.test(subject, when, scope)
                            : Comparisons.compare(
                                    subject,
                                    Comparison.EQUAL,
                                    Comparisons.Operand.of(when.parts().last(), scope),
                                    scope.translation()));
        } while (parts.skip("COMMA"));
        return alternative(TernaryCondition.any(tests), parts, scope);
    }

    private static Alternative alternative(TernaryCondition condition, SyntaxNode.Parts rest, VariableScope scope) {
        return new Alternative(
                condition.term(scope.translation()),
                Expressions.value(rest.past("THEN").last(), scope));
    }

    private static Term choose(List<Alternative> alternatives, SyntaxNode.Parts rest, VariableScope scope) {
        Term result = rest.after("ELSE")
                .map(otherwise -> Expressions.value(otherwise, scope))
                .orElse(Terms.NULL);
        rest.end("END");
        if (alternatives.size() > NESTED_ALTERNATIVES) {
            return chooseAmongMany(alternatives, result, scope.translation());
        }
        for (int i = alternatives.size() - 1; i >= 0; i--) {
            result = Terms.conditional(
                    alternatives.get(i).condition(), alternatives.get(i).result(), result);
        }
        return result;
    }

    /** A shallow term. Each result is put in a list, so that a null result differs from an alternative not taken. */
    private static Term chooseAmongMany(List<Alternative> alternatives, Term otherwise, Translation translation) {
        List<Term> boxed = new ArrayList<>();
        for (Alternative alternative : alternatives) {
            boxed.add(
                    Terms.conditional(alternative.condition(), Terms.list(List.of(alternative.result())), Terms.NULL));
        }
        boxed.add(Terms.list(List.of(otherwise)));
        return translation.apply(Subscript.COMPONENT, Terms.coalesce(boxed, translation), Terms.of(0));
    }
}
