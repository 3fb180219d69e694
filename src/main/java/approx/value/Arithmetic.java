package approx.value;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.cypher.operations.CypherMath;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** The infix operators on numbers, strings, lists and temporal values. More than two arguments fold from the left. */
public enum Arithmetic implements Operator {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    MODULO("%"),
    POWER("^"),
    CONCATENATE("||");

    /** Different operators in a row, as one flat term: a long sum must not make a deep one. */
    public record Chain(List<Arithmetic> steps) implements Operator {
        @Override
        public String symbol() {
            return steps.stream().map(Arithmetic::symbol).collect(Collectors.joining(" ", "[", "]"));
        }

        @Override
        public AnyValue apply(AnyValue[] arguments, Entities entities) {
            AnyValue result = arguments[0];
            for (int i = 1; i < arguments.length; i++) {
                result = steps.get(i - 1).combine(result, arguments[i], entities);
            }
            return result;
        }
    }

    private final String symbol;

    Arithmetic(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue result = arguments[0];
        for (int i = 1; i < arguments.length; i++) {
            result = combine(result, arguments[i], entities);
        }
        return result;
    }

    private AnyValue combine(AnyValue left, AnyValue right, Entities entities) {
        if (left == Values.NO_VALUE || right == Values.NO_VALUE) {
            return Values.NO_VALUE;
        }
        boolean leftList = left instanceof SequenceValue;
        boolean rightList = right instanceof SequenceValue;
        if ((this == ADD && (leftList || rightList)) || (this == CONCATENATE && leftList && rightList)) {
            return join(left, right, entities);
        }
        if (left instanceof TextValue first && right instanceof TextValue second) {
            ValueLimits.reserveText((double) first.length() + second.length(), entities);
        }
        try {
            return switch (this) {
                case ADD -> CypherMath.add(left, right);
                case SUBTRACT -> CypherMath.subtract(left, right);
                case MULTIPLY -> CypherMath.multiply(left, right);
                case DIVIDE -> CypherMath.divide(left, right);
                case MODULO -> CypherMath.modulo(left, right);
                case POWER -> CypherMath.pow(left, right);
                case CONCATENATE -> CypherFunctions.concatenate(left, right);
            };
        } catch (RuntimeException failure) {
            throw OperatorErrors.explain(this, new AnyValue[] {left, right}, failure);
        }
    }

    /** Copies the elements. The server would stack one view on another, as deep as a reduce is long. */
    private static AnyValue join(AnyValue left, AnyValue right, Entities entities) {
        SequenceValue first = VirtualValues.asList(left);
        SequenceValue second = VirtualValues.asList(right);
        ValueLimits.reserveList((double) first.actualSize() + second.actualSize(), entities);
        List<AnyValue> elements = new ArrayList<>();
        first.forEach(elements::add);
        second.forEach(elements::add);
        return VirtualValues.fromList(elements);
    }
}
