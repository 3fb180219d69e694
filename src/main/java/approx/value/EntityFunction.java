package approx.value;

import approx.oracle.ApproxException;
import approx.oracle.EntityCursor;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/** The functions that read a node or relationship. They give null for one that has been deleted meanwhile. */
public enum EntityFunction implements NamedFunction {
    LABELS("labels"),
    TYPE("type"),
    START_NODE("startNode"),
    END_NODE("endNode"),
    KEYS("keys"),
    PROPERTIES("properties");

    private final String symbol;

    EntityFunction(String symbol) {
        this.symbol = symbol;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public int fewestArguments() {
        return 1;
    }

    @Override
    public int mostArguments() {
        return 1;
    }

    @Override
    public boolean readsEntities() {
        return true;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        AnyValue argument = arguments[0];
        if (argument instanceof MapValue map && (this == KEYS || this == PROPERTIES)) {
            return this == KEYS ? map.keys() : map;
        }
        if (argument != Values.NO_VALUE && !isEntity(argument)) {
            throw OperatorErrors.wrongTypes(this, argument);
        }
        EntityCursor cursor = cursor(argument, entities);
        if (cursor == null) {
            return Values.NO_VALUE;
        }
        return switch (this) {
            case LABELS -> names(TokenKind.LABEL, node(cursor, argument).labels(), entities);
            case TYPE ->
                Values.stringOrNoValue(entities.graph()
                        .tokenName(
                                TokenKind.RELATIONSHIP_TYPE,
                                relationship(cursor, argument).type()));
            case START_NODE -> VirtualValues.node(relationship(cursor, argument).source());
            case END_NODE -> VirtualValues.node(relationship(cursor, argument).target());
            case KEYS -> names(TokenKind.PROPERTY_KEY, cursor.propertyKeys(), entities);
            case PROPERTIES -> properties(cursor, entities);
        };
    }

    static boolean isEntity(AnyValue value) {
        return value instanceof VirtualNodeValue || value instanceof VirtualRelationshipValue;
    }

    /** A cursor on the value, or null if that is no node or relationship, or is gone. */
    static @Nullable EntityCursor cursor(AnyValue value, Entities entities) {
        if (value instanceof VirtualNodeValue node) {
            return entities.node(node.id());
        }
        return value instanceof VirtualRelationshipValue relationship ? entities.relationship(relationship.id()) : null;
    }

    private NodeCursor node(EntityCursor cursor, AnyValue argument) {
        if (argument instanceof VirtualNodeValue) {
            return (NodeCursor) cursor;
        }
        throw new ApproxException(symbol + "() takes a node, but got a relationship. Use type() for that.");
    }

    private RelationshipCursor relationship(EntityCursor cursor, AnyValue argument) {
        if (argument instanceof VirtualRelationshipValue) {
            return (RelationshipCursor) cursor;
        }
        throw new ApproxException(symbol + "() takes a relationship, but got a node. Pass a relationship variable.");
    }

    private static AnyValue names(TokenKind kind, int[] tokens, Entities entities) {
        List<AnyValue> names = new ArrayList<>();
        for (int token : tokens) {
            names.add(Values.stringOrNoValue(entities.graph().tokenName(kind, token)));
        }
        return VirtualValues.fromList(names);
    }

    private static AnyValue properties(EntityCursor cursor, Entities entities) {
        int[] keys = cursor.propertyKeys();
        return VirtualValues.map(
                Arrays.stream(keys)
                        .mapToObj(key -> entities.graph().tokenName(TokenKind.PROPERTY_KEY, key))
                        .toArray(String[]::new),
                Arrays.stream(keys).mapToObj(cursor::property).toArray(AnyValue[]::new));
    }
}
