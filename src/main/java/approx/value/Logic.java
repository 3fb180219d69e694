package approx.value;

import approx.oracle.ApproxException;
import java.util.Arrays;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.Values;

/** Three-valued logic, where a truth value is needed as a value. Null is the unknown one. */
public enum Logic implements Operator {
    /** Any value where Cypher wants a predicate. The others but {@link #IS_NOT_NULL} take only truth values. */
    PREDICATE("predicate"),
    NOT("NOT"),
    AND("AND"),
    XOR("XOR"),
    /** Whether just one element of a list is true. */
    SINGLE("single"),
    IS_NOT_NULL("IS NOT NULL");

    private final String symbol;

    Logic(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue first = arguments[0];
        return switch (this) {
            case PREDICATE -> predicate(first);
            case NOT -> first instanceof BooleanValue truth ? Values.booleanValue(!truth.booleanValue()) : first;
            case AND -> and(first, arguments[1]);
            case XOR -> xor(arguments);
            case SINGLE -> first instanceof SequenceValue truths ? single(truths) : first;
            case IS_NOT_NULL -> Values.booleanValue(first != Values.NO_VALUE);
        };
    }

    private static AnyValue predicate(AnyValue value) {
        if (value instanceof BooleanValue || value == Values.NO_VALUE) {
            return value;
        }
        if (value instanceof SequenceValue list) {
            return Values.booleanValue(!list.isEmpty());
        }
        throw new ApproxException("A condition must be true, false or null, but one is a " + value.getTypeName()
                + ". Compare it with a value, or write IS NOT NULL.");
    }

    private static AnyValue and(AnyValue left, AnyValue right) {
        if (Values.FALSE.equals(left) || Values.FALSE.equals(right)) {
            return Values.FALSE;
        }
        return left == Values.NO_VALUE ? left : right;
    }

    private static AnyValue xor(AnyValue[] truths) {
        if (Arrays.stream(truths).anyMatch(truth -> truth == Values.NO_VALUE)) {
            return Values.NO_VALUE;
        }
        return Values.booleanValue(
                Arrays.stream(truths).filter(Values.TRUE::equals).count() % 2 == 1);
    }

    private static AnyValue single(SequenceValue truths) {
        int hits = 0;
        boolean unknown = false;
        for (AnyValue truth : truths) {
            hits += Values.TRUE.equals(truth) ? 1 : 0;
            unknown |= truth == Values.NO_VALUE;
        }
        return unknown && hits <= 1 ? Values.NO_VALUE : Values.booleanValue(hits == 1);
    }
}
