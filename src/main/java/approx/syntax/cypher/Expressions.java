package approx.syntax.cypher;

import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.Arithmetic;
import approx.value.EntityFunction;
import approx.value.InstantFunction;
import approx.value.MapOf;
import approx.value.ScalarFunction;
import approx.value.SpanFunction;
import approx.value.Subscript;
import approx.value.Truncation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Translates an expression where its value is wanted. */
final class Expressions {
    private Expressions() {}

    static Term value(SyntaxNode syntax, VariableScope scope) {
        Translation translation = scope.translation();
        translation.spend(1, syntax);
        if (Predicates.isCondition(syntax)) {
            return Predicates.truth(syntax, scope).term(translation);
        }
        return switch (syntax.kind()) {
            case "NULL" -> Terms.NULL;
            case "TRUE" -> Terms.TRUE;
            case "FALSE" -> Terms.FALSE;
            case "INF", "INFINITY" -> new Term.Constant(Values.doubleValue(Double.POSITIVE_INFINITY));
            case "NAN" -> new Term.Constant(Values.doubleValue(Double.NaN));
            case "numberLiteral" -> new Term.Constant(Literals.number(syntax));
            case "stringLiteral" -> Terms.of(Literals.string(syntax.text()));
            case "parameter" -> translation.parameter(syntax);
            case "variable" -> scope.resolve(syntax);
            case "parenthesizedExpression" -> value(inParentheses(syntax), scope);
            case "expression6", "expression5", "expression4" -> arithmetic(syntax, scope);
            case "expression3" -> signed(syntax, scope);
            case "expression2" -> postfixes(syntax.children(), scope);
            case "listLiteral" -> Terms.list(values(separated(syntax.parts().past("LBRACKET"), "RBRACKET"), scope));
            case "map" -> map(syntax, scope);
            case "mapProjection" -> mapProjection(syntax, scope);
            case "caseExpression", "extendedCaseExpression" -> CaseExpressions.value(syntax, scope);
            case "listComprehension" -> ListExpressions.comprehension(syntax, scope);
            case "reduceExpression" -> ListExpressions.reduce(syntax, scope);
            case "countExpression" -> CountExpressions.total(Subqueries.rows(syntax, scope), translation);
            case "functionInvocation" -> FunctionCalls.value(FunctionCalls.FunctionCall.of(syntax), scope);
            case "trimFunction" -> FunctionCalls.trim(syntax, scope);
            case "normalizeFunction" -> FunctionCalls.normalize(syntax, scope);
            case "countStar" -> scope.aggregate(syntax);
            default -> throw Refusals.of(syntax);
        };
    }

    static List<Term> values(List<SyntaxNode> expressions, VariableScope scope) {
        List<Term> values = new ArrayList<>();
        for (SyntaxNode expression : expressions) {
            values.add(value(expression, scope));
        }
        return values;
    }

    static SyntaxNode inParentheses(SyntaxNode parenthesized) {
        return parenthesized.parts().past("LPAREN").last("RPAREN");
    }

    static SyntaxNode withoutParentheses(SyntaxNode syntax) {
        return syntax.is("parenthesizedExpression") ? withoutParentheses(inParentheses(syntax)) : syntax;
    }

    /** The children between commas, up to a closing bracket. */
    static List<SyntaxNode> separated(SyntaxNode.Parts parts, String closing) {
        List<SyntaxNode> items = new ArrayList<>();
        if (!parts.at(closing)) {
            do {
                items.add(parts.next());
            } while (parts.skip("COMMA"));
        }
        parts.end(closing);
        return items;
    }

    private static Term arithmetic(SyntaxNode chain, VariableScope scope) {
        SyntaxNode.Parts parts = chain.parts();
        List<Term> operands = new ArrayList<>(List.of(value(parts.next(), scope)));
        List<Arithmetic> steps = new ArrayList<>();
        while (parts.hasNext()) {
            steps.add(operator(parts.next()));
            operands.add(value(parts.next(), scope));
        }
        boolean uniform = steps.stream().distinct().count() == 1;
        return scope.translation().apply(uniform ? steps.get(0) : new Arithmetic.Chain(List.copyOf(steps)), operands);
    }

    private static Arithmetic operator(SyntaxNode token) {
        return switch (token.kind()) {
            case "PLUS" -> Arithmetic.ADD;
            case "MINUS" -> Arithmetic.SUBTRACT;
            case "TIMES" -> Arithmetic.MULTIPLY;
            case "DIVIDE" -> Arithmetic.DIVIDE;
            case "PERCENT" -> Arithmetic.MODULO;
            case "POW" -> Arithmetic.POWER;
            case "DOUBLEBAR" -> Arithmetic.CONCATENATE;
            default -> throw Refusals.of(token);
        };
    }

    private static Term signed(SyntaxNode signed, VariableScope scope) {
        SyntaxNode.Parts parts = signed.parts();
        if (parts.skip("PLUS")) {
            return value(parts.last(), scope);
        }
        return scope.translation()
                .apply(
                        Arithmetic.SUBTRACT,
                        Terms.of(0),
                        value(parts.past("MINUS").last(), scope));
    }

    /** An expression, and the look-ups, slices and label tests behind it. */
    static Term postfixes(List<SyntaxNode> chain, VariableScope scope) {
        Term term = value(chain.get(0), scope);
        for (SyntaxNode postfix : chain.subList(1, chain.size())) {
            scope.translation().spend(1, postfix);
            SyntaxNode.Parts parts = postfix.parts();
            if (parts.at("property")) {
                term = lookup(term, Terms.of(key(parts.last())), scope);
            } else if (parts.at("labelExpression")) {
                SyntaxNode labels = parts.last();
                term = Terms.let(
                        term,
                        subject -> LabelExpressions.test(labels, subject, scope).term(scope.translation()),
                        scope.translation());
            } else {
                term = subscript(term, parts.past("LBRACKET"), scope);
            }
        }
        return term;
    }

    private static String key(SyntaxNode property) {
        return property.parts().past("DOT").last().name();
    }

    private static Term subscript(Term whole, SyntaxNode.Parts parts, VariableScope scope) {
        Term from = parts.at("DOTDOT") ? Terms.of(0) : value(parts.next(), scope);
        if (!parts.skip("DOTDOT")) {
            parts.end("RBRACKET");
            return lookup(whole, from, scope);
        }
        Term to = parts.at("RBRACKET") ? Terms.of(Integer.MAX_VALUE) : value(parts.next(), scope);
        parts.end("RBRACKET");
        return scope.translation().apply(Subscript.SLICE, whole, from, to);
    }

    static Term lookup(Term whole, Term key, VariableScope scope) {
        Optional<Var> entity = Terms.entity(whole);
        Optional<String> name = Terms.text(key);
        if (entity.isPresent() && name.isPresent()) {
            return new Term.Property(entity.get(), name.get());
        }
        Optional<List<Term>> elements = Terms.entityList(whole);
        if (elements.isPresent() && key instanceof Term.Constant index && index.value() instanceof IntegralValue at) {
            int size = elements.get().size();
            long position = at.longValue() < 0 ? at.longValue() + size : at.longValue();
            return position < 0 || position >= size
                    ? Terms.NULL
                    : elements.get().get((int) position);
        }
        return scope.translation().apply(isNoEntity(whole) ? Subscript.COMPONENT : Subscript.LOOKUP, whole, key);
    }

    private static boolean isNoEntity(Term term) {
        return term instanceof Term.Property
                || (term instanceof Term.Apply call
                        && (call.operator() instanceof InstantFunction
                                || call.operator() instanceof Truncation
                                || call.operator() instanceof SpanFunction
                                || call.operator() == ScalarFunction.SPLIT
                                || (call.operator() == Subscript.COMPONENT
                                        && isNoEntity(call.arguments().get(0)))));
    }

    /** One entry of a map literal or of a pattern's property map. */
    record Entry(String key, SyntaxNode value) {}

    static List<Entry> entries(SyntaxNode map) {
        List<Entry> entries = new ArrayList<>();
        SyntaxNode.Parts parts = map.parts().past("LCURLY");
        while (parts.at(SyntaxNode.NAME)) {
            entries.add(new Entry(parts.next().name(), parts.past("COLON").next()));
            parts.skip("COMMA");
        }
        parts.end("RCURLY");
        return entries;
    }

    private static Term map(SyntaxNode map, VariableScope scope) {
        List<Entry> entries = entries(map);
        List<Term> arguments = new ArrayList<>(List.of(new Term.Constant(VirtualValues.EMPTY_MAP)));
        arguments.addAll(values(entries.stream().map(Entry::value).toList(), scope));
        return scope.translation()
                .apply(new MapOf(entries.stream().map(Entry::key).toList()), arguments);
    }

    private static Term mapProjection(SyntaxNode projection, VariableScope scope) {
        Translation translation = scope.translation();
        SyntaxNode.Parts parts = projection.parts();
        Term subject = scope.resolve(parts.take("variable"));
        List<String> keys = new ArrayList<>();
        List<Term> arguments = new ArrayList<>(List.of(new Term.Constant(VirtualValues.EMPTY_MAP)));
        for (SyntaxNode element : separated(parts.past("LCURLY"), "RCURLY")) {
            translation.spend(1, element);
            SyntaxNode.Parts selector = element.parts();
            if (selector.skip("DOT")) {
                selector.end("TIMES");
                arguments.set(0, translation.apply(EntityFunction.PROPERTIES, subject));
            } else if (selector.at("property")) {
                String key = key(selector.last());
                keys.add(key);
                arguments.add(lookup(subject, Terms.of(key), scope));
            } else {
                SyntaxNode name = selector.next();
                keys.add(name.name());
                arguments.add(value(selector.after("COLON").orElse(name), scope));
                selector.end();
            }
        }
        Term map = translation.apply(new MapOf(List.copyOf(keys)), arguments);
        return Terms.conditional(Comparisons.isNotNull(subject, translation).term(translation), map, Terms.NULL);
    }
}
