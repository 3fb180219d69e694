package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Var;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.ApproxException;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.Identity;
import approx.value.InstantFunction;
import approx.value.NamedFunction;
import approx.value.ScalarFunction;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.neo4j.values.AnyValue;

/** Translates function calls. */
final class FunctionCalls {
    private static final String SPHERE = "approx.sphere";
    private static final String STATEMENT = ".statement";
    private static final Pattern INSTANT = Pattern.compile("(date|(local)?(date)?time)(\\.statement)?");
    private static final Set<String> AGGREGATES = Set.of(
            "avg", "collect", "count", "max", "min", "percentilecont", "percentiledisc", "stdev", "stdevp", "sum");

    /** The functions that are translated here, and have no entry in the catalogue. */
    private static final List<String> SPECIAL = List.of("coalesce", "elementId", "exists", "id", "timestamp", SPHERE);

    /** @param name with its namespace, in lower case */
    record FunctionCall(SyntaxNode syntax, String name, boolean distinct, List<SyntaxNode> arguments) {
        static FunctionCall of(SyntaxNode invocation) {
            SyntaxNode.Parts parts = invocation.parts();
            SyntaxNode.Parts qualified = parts.take("functionName").parts();
            String namespace = qualified.take("namespace").children().stream()
                    .map(SyntaxNode::name)
                    .collect(Collectors.joining());
            String name = (namespace + qualified.last().name()).toLowerCase(Locale.ROOT);
            boolean distinct = parts.past("LPAREN").skip("DISTINCT");
            return new FunctionCall(invocation, name, distinct, Expressions.separated(parts, "RPAREN"));
        }

        boolean isCondition() {
            return name.equals("exists") || name.equals(SPHERE);
        }

        /** May say yes where the answer is no: a parameter could be a map that names only a time zone. */
        boolean readsClock() {
            return name.equals("timestamp")
                    || (INSTANT.matcher(name).matches()
                            && (arguments.isEmpty()
                                    || name.endsWith(STATEMENT)
                                    || arguments.get(0).contains(part -> part.is("parameter") || namesZone(part))));
        }

        private static boolean namesZone(SyntaxNode part) {
            return part.is(SyntaxNode.NAME) && part.name().equals(InstantFunction.TIMEZONE);
        }

        private String spelling() {
            return syntax.children().get(0).text() + "()";
        }

        private void checkArguments(int fewest, int most) {
            if (distinct) {
                throw syntax.error(spelling() + " does not aggregate, so it takes no DISTINCT. Remove that.");
            }
            if (arguments.size() < fewest || arguments.size() > most) {
                String wanted = fewest == most
                        ? String.valueOf(fewest)
                        : fewest + (most == Integer.MAX_VALUE ? " or more" : " to " + most);
                throw syntax.error("The number of arguments of " + spelling() + " must be " + wanted + ", but is "
                        + arguments.size() + ". Add or remove some.");
            }
        }
    }

    private FunctionCalls() {}

    static Term value(FunctionCall call, VariableScope scope) {
        Translation translation = scope.translation();
        if (AGGREGATES.contains(call.name())) {
            return scope.aggregate(call.syntax());
        }
        switch (call.name()) {
            case "coalesce" -> {
                call.checkArguments(1, Integer.MAX_VALUE);
                return Terms.coalesce(Expressions.values(call.arguments(), scope), translation);
            }
            case "id", "elementid" -> {
                call.checkArguments(1, 1);
                // Not folded: an element id depends on the database.
                return new Term.Apply(
                        call.name().equals("id") ? Identity.ID : Identity.ELEMENT_ID,
                        List.copyOf(Expressions.values(call.arguments(), scope)));
            }
            case "timestamp" -> {
                call.checkArguments(0, 0);
                return Terms.of(translation.clock().millis());
            }
            default -> {
                return catalogued(call, scope);
            }
        }
    }

    private static Term catalogued(FunctionCall call, VariableScope scope) {
        Translation translation = scope.translation();
        boolean present = call.name().endsWith(STATEMENT) && call.arguments().isEmpty();
        NamedFunction function =
                translation.functions().get(present ? call.name().replace(STATEMENT, "") : call.name());
        if (function == null || (present && !(function instanceof InstantFunction))) {
            throw unknown(call, translation);
        }
        call.checkArguments(function.fewestArguments(), function.mostArguments());
        if (function == ScalarFunction.SIZE && call.arguments().get(0).is("patternComprehension")) {
            return CountExpressions.total(
                    Subqueries.comprehensionRows(call.arguments().get(0), scope), translation);
        }
        List<Term> arguments = Expressions.values(call.arguments(), scope);
        if (function instanceof InstantFunction instant && call.readsClock()) {
            Optional<AnyValue[]> now = Terms.constants(arguments)
                    .filter(values -> values.length == 0 || InstantFunction.asksForNow(values[0]));
            if (now.isPresent()) {
                return new Term.Constant(instant.now(translation.clock(), now.get()));
            }
        }
        return (arguments.size() == 1 ? ofPattern(function, arguments.get(0), scope) : Optional.<Term>empty())
                .orElseGet(() -> translation.apply(function, arguments));
    }

    /** What is known of a path or a list of pattern variables once its length is chosen. */
    private static Optional<Term> ofPattern(NamedFunction function, Term argument, VariableScope scope) {
        if (!(function instanceof ScalarFunction scalar)) {
            return Optional.empty();
        }
        if (argument instanceof Term.PathOf path) {
            return switch (scalar) {
                case NODES -> Optional.of(Terms.variables(path.nodes()));
                case RELATIONSHIPS -> Optional.of(Terms.variables(path.relationships()));
                case LENGTH -> Optional.of(Terms.of(path.relationships().size()));
                default -> Optional.empty();
            };
        }
        return Terms.entityList(argument).flatMap(elements -> switch (scalar) {
            case SIZE -> Optional.of(Terms.of(elements.size()));
            case HEAD -> Optional.of(Expressions.lookup(argument, Terms.of(0), scope));
            case LAST -> Optional.of(Expressions.lookup(argument, Terms.of(-1), scope));
            case TAIL -> Optional.of(new Term.ListOf(elements.stream().skip(1).toList()));
            default -> Optional.empty();
        });
    }

    private static ApproxException unknown(FunctionCall call, Translation translation) {
        String name = call.name();
        if (name.equals("rand") || name.equals("randomuuid")) {
            return call.syntax()
                    .error(call.spelling() + " is not supported: a row must not depend on chance." + Refusals.USE_RUN);
        }
        if (name.endsWith(".realtime") || name.endsWith(".transaction") || name.endsWith(STATEMENT)) {
            return call.syntax()
                    .error(call.spelling() + " is not supported here: only the statement's clock is read."
                            + Refusals.USE_RUN);
        }
        List<String> known = new ArrayList<>(translation.functions().keySet());
        known.addAll(SPECIAL);
        return call.syntax()
                .error("The function " + call.spelling() + " is not supported here." + Refusals.USE_RUN
                        + Suggestions.didYouMean(name, known));
    }

    /** A call that {@link FunctionCall#isCondition}. */
    static TernaryCondition truth(FunctionCall call, VariableScope scope) {
        if (call.name().equals(SPHERE)) {
            return TernaryCondition.of(sphere(call, scope));
        }
        call.checkArguments(1, 1);
        SyntaxNode pattern = call.arguments().get(0);
        if (!pattern.is("patternExpression")) {
            throw pattern.error("exists() takes a pattern. For a property, write x.key IS NOT NULL.");
        }
        return Predicates.truth(pattern, scope);
    }

    private static Formula sphere(FunctionCall call, VariableScope scope) {
        call.checkArguments(2, 2);
        SyntaxNode typeArgument = call.arguments().get(0);
        SyntaxNode nodesArgument = call.arguments().get(1);
        String text = Terms.text(Expressions.value(typeArgument, scope))
                .orElseThrow(() -> typeArgument.error("approx.sphere() needs the same type for every row. "
                        + "Pass the string from approx.typeOf in config.params."));
        Term nodes = Expressions.value(nodesArgument, scope);
        List<Var> centres = Terms.entityList(nodes)
                .flatMap(elements -> Terms.entities(nodes))
                .filter(variables -> variables.stream().allMatch(Var::isNode))
                .orElseThrow(
                        () -> nodesArgument.error("approx.sphere() needs a list of node variables, such as [a, b]."));
        NeighbourhoodType type = scope.translation().neighbourhoodType(text, typeArgument);
        if (type.centres() != centres.size()) {
            throw nodesArgument.error("The type has " + type.centres() + " centres, but the list has " + centres.size()
                    + " nodes. Pass one node for each centre.");
        }
        scope.translation().spend((long) centres.size() * centres.size(), nodesArgument);
        return Formulas.sphere(type, centres);
    }

    /** {@code trim([[LEADING | TRAILING | BOTH] [character] FROM] text)}. */
    static Term trim(SyntaxNode syntax, VariableScope scope) {
        SyntaxNode.Parts parts = syntax.parts().past("TRIM", "LPAREN");
        String side = parts.at("LEADING") || parts.at("TRAILING") || parts.at("BOTH")
                ? parts.next().kind()
                : "BOTH";
        parts.skip("FROM");
        Term first = Expressions.value(parts.next(), scope);
        Optional<Term> text = parts.after("FROM").map(source -> Expressions.value(source, scope));
        parts.end("RPAREN");
        return text.isEmpty()
                ? scope.translation().apply(ScalarFunction.TRIM, Terms.of(side), first)
                : scope.translation().apply(ScalarFunction.TRIM, Terms.of(side), text.get(), first);
    }

    static Term normalize(SyntaxNode syntax, VariableScope scope) {
        SyntaxNode.Parts parts = syntax.parts().past("NORMALIZE", "LPAREN");
        Term text = Expressions.value(parts.next(), scope);
        String form =
                parts.after("COMMA").map(given -> given.parts().last().kind()).orElse("NFC");
        parts.end("RPAREN");
        return scope.translation().apply(ScalarFunction.NORMALIZE, text, Terms.of(form));
    }
}
