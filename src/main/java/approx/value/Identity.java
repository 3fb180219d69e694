package approx.value;

import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** The functions that name a node or relationship. The planner turns a test on one into a direct look-up. */
public enum Identity implements Operator {
    ID("id"),
    ELEMENT_ID("elementId");

    private final String symbol;

    Identity(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue entity = arguments[0];
        if (entity instanceof VirtualNodeValue node) {
            return of(EntityKind.NODE, node.id(), entities);
        }
        if (entity instanceof VirtualRelationshipValue relationship) {
            return of(EntityKind.RELATIONSHIP, relationship.id(), entities);
        }
        if (entity == Values.NO_VALUE) {
            return entity;
        }
        throw new ApproxException(symbol + "() takes a node or a relationship, but got " + entity + ".");
    }

    private AnyValue of(EntityKind kind, long id, Entities entities) {
        return this == ID
                ? Values.longValue(id)
                : Values.stringOrNoValue(entities.graph().elementId(kind, id));
    }
}
