package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.Comparison;
import approx.value.Identity;
import approx.value.Logic;
import approx.value.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** Translates comparisons, into the shapes that the planner looks for: a constant stands on the right. */
final class Comparisons {
    /** A translated expression, and the work that it took: a bound on its size. */
    record Operand(Term term, long size, SyntaxNode syntax) {
        static Operand of(SyntaxNode syntax, VariableScope scope) {
            long before = scope.translation().spent();
            Term term = Expressions.value(syntax, scope);
            return new Operand(term, scope.translation().spent() - before, syntax);
        }
    }

    private Comparisons() {}

    /** {@code a < b <= c}, which means {@code a < b AND b <= c}. */
    static TernaryCondition chain(SyntaxNode chain, VariableScope scope) {
        List<TernaryCondition> links = new ArrayList<>();
        SyntaxNode.Parts parts = chain.parts();
        Operand left = Operand.of(parts.next(), scope);
        while (parts.hasNext()) {
            Comparison comparison = comparison(parts.next());
            Operand right = Operand.of(parts.next(), scope);
            links.add(compare(left, comparison, right, scope.translation()));
            if (parts.hasNext()) {
                scope.translation().spend(right.size(), chain);
            }
            left = right;
        }
        return TernaryCondition.all(links);
    }

    static TernaryCondition postfix(SyntaxNode syntax, VariableScope scope) {
        SyntaxNode.Parts parts = syntax.parts();
        Operand left = Operand.of(parts.next(), scope);
        return test(left, parts.last(), scope);
    }

    /** Applies the rest of a comparison, such as {@code IS NULL} or {@code IN list}, to its left side. */
    static TernaryCondition test(Operand left, SyntaxNode rest, VariableScope scope) {
        Translation translation = scope.translation();
        SyntaxNode.Parts parts = rest.parts();
        SyntaxNode operator = parts.next();
        if (operator.is("IS")) {
            boolean negated = parts.skip("NOT");
            parts.end("NULL");
            TernaryCondition known = isNotNull(left.term(), translation);
            return negated ? known : known.negated();
        }
        if (operator.is("REGEQ")) {
            return matches(left.term(), parts.last(), scope);
        }
        Comparison comparison = comparison(operator);
        parts.skip("WITH");
        return compare(left, comparison, Operand.of(parts.last(), scope), translation);
    }

    private static Comparison comparison(SyntaxNode token) {
        return switch (token.kind()) {
            case "EQ" -> Comparison.EQUAL;
            case "NEQ" -> Comparison.NOT_EQUAL;
            case "LT" -> Comparison.LESS;
            case "LE" -> Comparison.LESS_OR_EQUAL;
            case "GT" -> Comparison.GREATER;
            case "GE" -> Comparison.GREATER_OR_EQUAL;
            case "IN" -> Comparison.IN;
            case "STARTS" -> Comparison.STARTS_WITH;
            case "ENDS" -> Comparison.ENDS_WITH;
            case "CONTAINS" -> Comparison.CONTAINS;
            default -> throw Refusals.of(token);
        };
    }

    static TernaryCondition isNotNull(Term term, Translation translation) {
        if (Terms.entities(term).isPresent()) {
            return TernaryCondition.of(Formula.TRUE);
        }
        // Never null itself, so its negation needs no second test.
        return TernaryCondition.of(new TernaryCondition.Atom(translation.apply(Logic.IS_NOT_NULL, term)).when(true));
    }

    private static TernaryCondition matches(Term text, SyntaxNode expression, VariableScope scope) {
        Term pattern = Expressions.value(expression, scope);
        Regex regex = new Regex();
        try {
            Terms.text(pattern).ifPresent(regex::compile);
        } catch (ApproxException invalid) {
            throw expression.error(String.valueOf(invalid.getMessage()));
        }
        return new TernaryCondition.Atom(scope.translation().apply(regex, text, pattern));
    }

    static TernaryCondition compare(Operand left, Comparison comparison, Operand right, Translation translation) {
        if (left.term() instanceof Term.Constant && !(right.term() instanceof Term.Constant)) {
            Optional<Comparison> mirrored = mirror(comparison);
            if (mirrored.isPresent()) {
                return compare(right, mirrored.get(), left, translation);
            }
        }
        return CountExpressions.compare(left, comparison, right.term(), translation)
                .map(TernaryCondition::of)
                .or(() -> identity(left.term(), comparison, right.term()))
                .orElseGet(() -> new TernaryCondition.Atom(translation.apply(comparison, left.term(), right.term())));
    }

    private static Optional<Comparison> mirror(Comparison comparison) {
        return switch (comparison) {
            case EQUAL, NOT_EQUAL -> Optional.of(comparison);
            case LESS -> Optional.of(Comparison.GREATER);
            case LESS_OR_EQUAL -> Optional.of(Comparison.GREATER_OR_EQUAL);
            case GREATER -> Optional.of(Comparison.LESS);
            case GREATER_OR_EQUAL -> Optional.of(Comparison.LESS_OR_EQUAL);
            case IN, STARTS_WITH, ENDS_WITH, CONTAINS -> Optional.empty();
        };
    }

    /** The comparisons that ask whether a variable is a certain node or relationship. */
    private static Optional<TernaryCondition> identity(Term left, Comparison comparison, Term right) {
        return switch (comparison) {
            case EQUAL -> same(left, right);
            case NOT_EQUAL -> same(left, right).map(TernaryCondition::negated);
            case IN ->
                Terms.entity(left)
                        .flatMap(entity -> Terms.entityList(right))
                        .map(elements -> TernaryCondition.any(elements.stream()
                                .flatMap(element -> same(left, element).stream())
                                .toList()));
            default -> Optional.empty();
        };
    }

    private static Optional<TernaryCondition> same(Term left, Term right) {
        if (left instanceof Term.Apply first
                && right instanceof Term.Apply second
                && first.operator() instanceof Identity
                && first.operator() == second.operator()) {
            // A node and a relationship may have the same id.
            return Terms.entity(first.arguments().get(0))
                    .flatMap(one -> Terms.entity(second.arguments().get(0))
                            .filter(other -> other.kind() == one.kind())
                            .map(other -> TernaryCondition.of(Formulas.same(one, other))));
        }
        return Terms.entity(left)
                .flatMap(one -> Terms.entity(right)
                        .map(other -> TernaryCondition.of(Formulas.same(one, other)))
                        .or(() -> hasIdOf(one, right)));
    }

    /** A node or relationship that was passed as a parameter is looked up by its id. */
    private static Optional<TernaryCondition> hasIdOf(Var variable, Term other) {
        long id;
        if (variable.isNode()
                && other instanceof Term.Constant given
                && given.value() instanceof VirtualNodeValue node) {
            id = node.id();
        } else if (!variable.isNode()
                && other instanceof Term.Constant given
                && given.value() instanceof VirtualRelationshipValue relationship) {
            id = relationship.id();
        } else {
            return Optional.empty();
        }
        Term ownId = new Term.Apply(Identity.ID, List.of(new Term.Variable(variable)));
        return Optional.of(new TernaryCondition.Atom(new Term.Apply(Comparison.EQUAL, List.of(ownId, Terms.of(id)))));
    }
}
