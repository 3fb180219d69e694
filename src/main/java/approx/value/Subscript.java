package approx.value;

import approx.oracle.EntityCursor;
import approx.oracle.TokenKind;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** The operators that take a part of a value. */
public enum Subscript implements Operator {
    /** {@code x.key} and {@code x[key]}, for any x. */
    LOOKUP("lookup"),
    /** The same where x is known to be no node or relationship, such as the value of a property. */
    COMPONENT("lookup"),
    /** {@code list[from..to]}. */
    SLICE("slice");

    private final String symbol;

    Subscript(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public boolean readsEntities() {
        return this == LOOKUP;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue whole = arguments[0];
        AnyValue key = arguments[1];
        if (whole == Values.NO_VALUE || key == Values.NO_VALUE) {
            return Values.NO_VALUE;
        }
        if (this == SLICE) {
            return OperatorErrors.explained(this, arguments, () -> CypherFunctions.fullSlice(whole, key, arguments[2]));
        }
        if (whole instanceof SequenceValue list && key instanceof IntegralValue index) {
            return element(list, index.longValue());
        }
        if (!(key instanceof TextValue name)) {
            throw OperatorErrors.wrongTypes(this, arguments);
        }
        if (EntityFunction.isEntity(whole)) {
            EntityCursor cursor = EntityFunction.cursor(whole, entities);
            return cursor == null
                    ? Values.NO_VALUE
                    : cursor.property(entities.graph().token(TokenKind.PROPERTY_KEY, name.stringValue()));
        }
        return OperatorErrors.explained(this, arguments, () -> field(whole, name));
    }

    private static AnyValue element(SequenceValue list, long index) {
        long position = index < 0 ? index + list.actualSize() : index;
        return position < 0 || position >= list.actualSize() ? Values.NO_VALUE : list.value(position);
    }

    private AnyValue field(AnyValue whole, TextValue name) {
        if (whole instanceof MapValue map) {
            return map.get(name.stringValue());
        }
        if (whole instanceof TemporalValue<?, ?> temporal) {
            return temporal.get(name.stringValue());
        }
        if (whole instanceof DurationValue duration) {
            return duration.get(name.stringValue());
        }
        if (whole instanceof PointValue point) {
            return point.get(name.stringValue());
        }
        throw OperatorErrors.wrongTypes(this, whole, name);
    }
}
