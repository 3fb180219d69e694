package approx.value;

import approx.oracle.ApproxException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/**
 * The functions of numbers, strings, lists, paths and points. The server computes them, so they are Neo4j's own.
 *
 * <p>The server is called from lambdas, which link when they first run. A method reference would link with this class,
 * and one method that a release lacks would take all functions with it.
 */
@SuppressWarnings("ImmutableEnumChecker") // The bodies hold no state.
public enum ScalarFunction implements NamedFunction {
    ABS("abs", x -> CypherFunctions.abs(x)),
    ACOS("acos", x -> CypherFunctions.acos(x)),
    ASIN("asin", x -> CypherFunctions.asin(x)),
    ATAN("atan", x -> CypherFunctions.atan(x)),
    CEIL("ceil", x -> CypherFunctions.ceil(x)),
    COS("cos", x -> CypherFunctions.cos(x)),
    COT("cot", x -> CypherFunctions.cot(x)),
    EXP("exp", x -> CypherFunctions.exp(x)),
    FLOOR("floor", x -> CypherFunctions.floor(x)),
    HAVERSIN("haversin", x -> CypherFunctions.haversin(x)),
    LOG("log", x -> CypherFunctions.log(x)),
    LOG10("log10", x -> CypherFunctions.log10(x)),
    SIN("sin", x -> CypherFunctions.sin(x)),
    SQRT("sqrt", x -> CypherFunctions.sqrt(x)),
    TAN("tan", x -> CypherFunctions.tan(x)),
    IS_NAN("isNaN", x -> CypherFunctions.isNaN(x)),
    HEAD("head", x -> CypherFunctions.head(x)),
    LAST("last", x -> CypherFunctions.last(x)),
    TAIL("tail", x -> CypherFunctions.tail(x)),
    REVERSE("reverse", x -> CypherFunctions.reverse(x)),
    SIZE("size", x -> CypherFunctions.size(x)),
    IS_EMPTY("isEmpty", x -> CypherFunctions.isEmpty(x)),
    LENGTH("length", x -> CypherFunctions.length(x)),
    NODES("nodes", x -> CypherFunctions.nodes(x)),
    RELATIONSHIPS("relationships", x -> CypherFunctions.relationships(x)),
    TO_LOWER("toLower", x -> CypherFunctions.toLower(x)),
    TO_UPPER("toUpper", x -> CypherFunctions.toUpper(x)),
    TO_BOOLEAN("toBoolean", x -> CypherFunctions.toBoolean(x)),
    TO_BOOLEAN_OR_NULL("toBooleanOrNull", x -> CypherFunctions.toBooleanOrNull(x)),
    TO_BOOLEAN_LIST("toBooleanList", x -> CypherFunctions.toBooleanList(x)),
    TO_FLOAT("toFloat", x -> CypherFunctions.toFloat(x)),
    TO_FLOAT_OR_NULL("toFloatOrNull", x -> CypherFunctions.toFloatOrNull(x)),
    TO_FLOAT_LIST("toFloatList", x -> CypherFunctions.toFloatList(x)),
    TO_INTEGER("toInteger", x -> CypherFunctions.toInteger(x)),
    TO_INTEGER_OR_NULL("toIntegerOrNull", x -> CypherFunctions.toIntegerOrNull(x)),
    TO_INTEGER_LIST("toIntegerList", x -> CypherFunctions.toIntegerList(x)),
    TO_STRING("toString", new RenamedFunction("toString")),
    TO_STRING_OR_NULL("toStringOrNull", new RenamedFunction("toStringOrNull")),
    TO_STRING_LIST("toStringList", new RenamedFunction("toStringList")),
    SIGN("sign", x -> CypherFunctions.signum(x)),
    DEGREES("degrees", x -> CypherFunctions.toDegrees(x)),
    RADIANS("radians", x -> CypherFunctions.toRadians(x)),
    LOWER("lower", x -> CypherFunctions.toLower(x)),
    UPPER("upper", x -> CypherFunctions.toUpper(x)),
    CHAR_LENGTH("char_length", x -> CypherFunctions.characterLength(x)),
    CHARACTER_LENGTH("character_length", x -> CypherFunctions.characterLength(x)),
    PI("pi", 0, 0, in -> Values.doubleValue(Math.PI)),
    E("e", 0, 0, in -> Values.doubleValue(Math.E)),
    ATAN2("atan2", 2, 2, in -> CypherFunctions.atan2(in[0], in[1])),
    LEFT("left", 2, 2, in -> CypherFunctions.left(in[0], in[1])),
    RIGHT("right", 2, 2, in -> CypherFunctions.right(in[0], in[1])),
    SPLIT("split", 2, 2, in -> CypherFunctions.split(in[0], in[1])),
    POINT_DISTANCE("point.distance", 2, 2, in -> CypherFunctions.distance(in[0], in[1])),
    REPLACE("replace", 3, 3, in -> CypherFunctions.replace(in[0], in[1], in[2])),
    POINT_WITHIN_BBOX("point.withinBBox", 3, 3, in -> CypherFunctions.withinBBox(in[0], in[1], in[2])),
    LTRIM("ltrim", 1, 2, in -> in.length == 1 ? CypherFunctions.ltrim(in[0]) : CypherFunctions.ltrim(in[0], in[1])),
    RTRIM("rtrim", 1, 2, in -> in.length == 1 ? CypherFunctions.rtrim(in[0]) : CypherFunctions.rtrim(in[0], in[1])),
    BTRIM("btrim", 1, 2, in -> in.length == 1 ? CypherFunctions.btrim(in[0]) : CypherFunctions.btrim(in[0], in[1])),
    TRIM("trim", 2, 3, ScalarFunction::trim),
    NORMALIZE("normalize", 2, 2, in -> CypherFunctions.normalize(in[0], in[1])),
    SUBSTRING("substring", 2, 3, ScalarFunction::substring),
    ROUND("round", 1, 3, ScalarFunction::round),
    RANGE("range", 2, 3, ScalarFunction::range),
    POINT("point", ScalarFunction::point),
    VALUE_TYPE("valueType", x -> CypherFunctions.valueType(x)),
    NULL_IF("nullIf", 2, 2, in -> Values.TRUE.equals(Comparison.EQUAL.compare(in[0], in[1])) ? Values.NO_VALUE : in[0]);

    private final String symbol;
    private final int fewestArguments;
    private final int mostArguments;
    private final Function<AnyValue[], AnyValue> body;

    ScalarFunction(String symbol, UnaryOperator<AnyValue> body) {
        this(symbol, 1, 1, in -> body.apply(in[0]));
    }

    ScalarFunction(String symbol, int fewestArguments, int mostArguments, Function<AnyValue[], AnyValue> body) {
        this.symbol = symbol;
        this.fewestArguments = fewestArguments;
        this.mostArguments = mostArguments;
        this.body = body;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public int fewestArguments() {
        return fewestArguments;
    }

    @Override
    public int mostArguments() {
        return mostArguments;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        reserveResult(arguments, entities);
        try {
            return body.apply(arguments);
        } catch (RuntimeException failure) {
            throw OperatorErrors.explain(this, arguments, failure);
        } catch (LinkageError missing) {
            throw new ApproxException("This release of approx cannot compute " + symbol + "() on this version of Neo4j,"
                    + " which lacks or has changed: " + missing.getMessage() + ". Apply the function after the call, or"
                    + " install a release that lists this version.");
        }
    }

    /** These results can be far larger than their arguments. */
    private void reserveResult(AnyValue[] in, Entities entities) {
        if (this == RANGE && in[0] instanceof NumberValue first && in[1] instanceof NumberValue last) {
            double step = in.length == 3 && in[2] instanceof NumberValue given ? given.doubleValue() : 1;
            ValueLimits.reserveList(step == 0 ? 0 : (last.doubleValue() - first.doubleValue()) / step + 1, entities);
        } else if (this == REPLACE
                && in[0] instanceof TextValue text
                && in[1] instanceof TextValue search
                && in[2] instanceof TextValue replacement) {
            double growth = replacement.length() - search.length();
            ValueLimits.reserveText(text.length() + growth * occurrences(text, search), entities);
        } else if (this == SPLIT && in[0] instanceof TextValue text) {
            ValueLimits.reserveList(
                    in[1] instanceof TextValue search ? occurrences(text, search) : text.length(), entities);
        }
    }

    private static int occurrences(TextValue text, TextValue search) {
        return search.length() == 0
                ? text.length() + 1
                : StringUtils.countMatches(text.stringValue(), search.stringValue());
    }

    /** The first argument names the side: BOTH, LEADING or TRAILING. */
    private static AnyValue trim(AnyValue[] in) {
        return in.length == 2 ? CypherFunctions.trim(in[0], in[1]) : CypherFunctions.trim(in[0], in[1], in[2]);
    }

    private static AnyValue substring(AnyValue[] in) {
        return in.length == 2
                ? CypherFunctions.substring(in[0], in[1])
                : CypherFunctions.substring(in[0], in[1], in[2]);
    }

    private static AnyValue round(AnyValue[] in) {
        return switch (in.length) {
            case 1 -> CypherFunctions.round(in[0]);
            case 2 -> CypherFunctions.round(in[0], in[1]);
            default -> CypherFunctions.round(in[0], in[1], in[2]);
        };
    }

    private static AnyValue range(AnyValue[] in) {
        return in.length == 2 ? CypherFunctions.range(in[0], in[1]) : CypherFunctions.range(in[0], in[1], in[2]);
    }

    private static AnyValue point(AnyValue argument) {
        if (!(argument instanceof MapValue map)) {
            if (argument == Values.NO_VALUE) {
                return argument;
            }
            throw OperatorErrors.wrongTypes(POINT, argument);
        }
        for (String key : map.keySet()) {
            if (map.get(key) == Values.NO_VALUE) {
                return Values.NO_VALUE;
            }
        }
        return PointValue.fromMap(map);
    }
}
