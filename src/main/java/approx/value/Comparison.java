package approx.value;

import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.utils.ValueBooleanLogic;
import org.neo4j.values.virtual.ListValue;

/** The binary predicates that the planner knows, because an index can answer most of them. */
public enum Comparison implements Operator {
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    LESS_OR_EQUAL("<="),
    GREATER(">"),
    GREATER_OR_EQUAL(">="),
    IN("IN"),
    STARTS_WITH("STARTS WITH"),
    ENDS_WITH("ENDS WITH"),
    CONTAINS("CONTAINS");

    private final String symbol;

    Comparison(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        return compare(arguments[0], arguments[1]);
    }

    /** True, false or null, as in Cypher. */
    public AnyValue compare(AnyValue left, AnyValue right) {
        if (this == IN) {
            return in(left, right);
        }
        if (left == Values.NO_VALUE || right == Values.NO_VALUE) {
            return Values.NO_VALUE;
        }
        return switch (this) {
            case EQUAL -> ValueBooleanLogic.equals(left, right);
            case NOT_EQUAL -> ValueBooleanLogic.notEquals(left, right);
            case LESS -> ValueBooleanLogic.lessThan(left, right);
            case LESS_OR_EQUAL -> ValueBooleanLogic.lessThanOrEqual(left, right);
            case GREATER -> ValueBooleanLogic.greaterThan(left, right);
            case GREATER_OR_EQUAL -> ValueBooleanLogic.greaterThanOrEqual(left, right);
            default -> compareText(left, right);
        };
    }

    private static AnyValue in(AnyValue element, AnyValue list) {
        if (list instanceof ListValue values && values.isEmpty()) {
            return Values.FALSE;
        }
        return list == Values.NO_VALUE ? Values.NO_VALUE : ValueBooleanLogic.in(element, list);
    }

    private AnyValue compareText(AnyValue left, AnyValue right) {
        if (!(left instanceof TextValue text) || !(right instanceof TextValue part)) {
            return Values.NO_VALUE;
        }
        return Values.booleanValue(
                this == STARTS_WITH
                        ? text.startsWith(part)
                        : this == ENDS_WITH ? text.endsWith(part) : text.contains(part));
    }
}
