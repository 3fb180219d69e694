package approx.syntax.formula;

import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.syntax.formula.FormulaTokens.Kind;
import approx.syntax.formula.FormulaTokens.Token;
import approx.syntax.text.QueryText;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The values of a formula's literals and parameters in one translation, checked for the place where they stand. */
final class FormulaArguments {
    /** A literal, or a parameter: then the value is not used. */
    record Argument(Token token, AnyValue literal) {
        static Argument read(FormulaTokens tokens, String expectation) {
            Token first = tokens.peek();
            if (first.kind() == Kind.PARAMETER) {
                return new Argument(tokens.take(), Values.NO_VALUE);
            }
            if (first.kind() == Kind.STRING) {
                return new Argument(tokens.take(), Values.of(first.text()));
            }
            if (first.is("true") || first.is("false")) {
                return new Argument(tokens.take(), Values.booleanValue(first.is("true")));
            }
            String sign = tokens.takeIf("-") ? "-" : "";
            if (tokens.peek().kind() != Kind.NUMBER) {
                throw tokens.expected(sign.isEmpty() ? expectation : "a number");
            }
            return new Argument(first, number(sign + tokens.take().text(), first, tokens));
        }

        private static AnyValue number(String digits, Token token, FormulaTokens tokens) {
            if (digits.matches("-?0[0-9]+")) {
                throw tokens.error(token, "A whole number cannot start with 0. Leave the leading zeros out.");
            }
            if (!digits.matches("-?[0-9]+")) {
                double value = Double.parseDouble(digits);
                if (Double.isInfinite(value)) {
                    throw tokens.error(token, "This number is too large for a float.");
                }
                return Values.doubleValue(value);
            }
            try {
                return Values.longValue(Long.parseLong(digits));
            } catch (NumberFormatException overflow) {
                throw tokens.error(token, "This number is too large for an integer. Write it as a float, as in 1e20.");
            }
        }

        boolean isParameter() {
            return token.kind() == Kind.PARAMETER;
        }
    }

    private final QueryText query;
    private final MapValue params;
    private final Guard guard;
    private final Map<String, NeighbourhoodType> types = new HashMap<>();

    FormulaArguments(QueryText query, MapValue params, Guard guard) {
        this.query = query;
        this.params = params;
        this.guard = guard;
    }

    Guard guard() {
        return guard;
    }

    AnyValue value(Argument argument) {
        if (!argument.isParameter()) {
            return argument.literal();
        }
        String name = argument.token().text();
        if (!params.containsKey(name)) {
            List<String> given = new ArrayList<>();
            params.keySet().forEach(given::add);
            throw error(
                    argument,
                    "The parameter $" + name + " has no value. Give it one in config.params."
                            + Suggestions.didYouMean(name, given));
        }
        return params.get(name);
    }

    long wholeNumber(Argument argument, String role, long largest) {
        AnyValue value = value(argument);
        if (value instanceof IntegralValue number && number.longValue() >= 0 && number.longValue() <= largest) {
            return number.longValue();
        }
        throw error(argument, role + " must be an integer from 0 to " + largest + ", but is " + describe(value) + ".");
    }

    NeighbourhoodType type(Argument argument, int centres) {
        AnyValue value = value(argument);
        if (!(value instanceof TextValue text)) {
            throw error(
                    argument,
                    "The type in sph must be a string from approx.typeOf or approx.types, but is " + describe(value)
                            + ".");
        }
        NeighbourhoodType type;
        try {
            type = types.computeIfAbsent(text.stringValue(), string -> NeighbourhoodType.parse(string, guard));
        } catch (ApproxException refusal) {
            throw error(argument, String.valueOf(refusal.getMessage()));
        }
        if (type.centres() != centres) {
            throw error(
                    argument,
                    "This type has " + type.centres() + (type.centres() == 1 ? " centre" : " centres")
                            + ", but sph is given " + centres + ". Give one variable for each centre.");
        }
        return type;
    }

    private static String describe(AnyValue value) {
        if (value instanceof IntegralValue number) {
            return Long.toString(number.longValue());
        }
        return value == Values.NO_VALUE ? "null" : "of type " + value.getTypeName();
    }

    private ApproxException error(Argument argument, String message) {
        return query.error(argument.token().start(), message);
    }
}
