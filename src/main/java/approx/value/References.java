package approx.value;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.List;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/** Values that outlive a transaction hold nodes and relationships by id alone. */
public final class References {
    private References() {}

    /** An equal value that holds on to no transaction. */
    public static AnyValue detach(AnyValue value, Guard guard) {
        return detach(value, 0, guard);
    }

    private static AnyValue detach(AnyValue value, int depth, Guard guard) {
        guard.check();
        if (depth > ValueLimits.DEPTH) {
            throw new ApproxException("A parameter has lists or maps nested more than " + ValueLimits.DEPTH
                    + " deep, which is the limit. Flatten it.");
        }
        if (value instanceof VirtualNodeValue node) {
            return VirtualValues.node(node.id());
        }
        if (value instanceof VirtualRelationshipValue relationship) {
            return VirtualValues.relationship(relationship.id());
        }
        if (value instanceof VirtualPathValue path) {
            return VirtualValues.pathReference(path.nodeIds(), path.relationshipIds());
        }
        List<AnyValue> parts = new ArrayList<>();
        if (value instanceof ListValue list) {
            // A range takes no room until it is copied.
            guard.charge(Math.min(list.actualSize(), Integer.MAX_VALUE) * ValueLimits.ELEMENT_BYTES);
            list.forEach(element -> parts.add(detach(element, depth + 1, guard)));
            return VirtualValues.fromList(parts);
        }
        if (value instanceof MapValue map) {
            List<String> keys = new ArrayList<>();
            map.keySet().forEach(keys::add);
            keys.forEach(key -> parts.add(detach(map.get(key), depth + 1, guard)));
            return VirtualValues.map(keys.toArray(String[]::new), parts.toArray(AnyValue[]::new));
        }
        return value;
    }
}
