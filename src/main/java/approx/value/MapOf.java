package approx.value;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** A map literal or projection: the map in the first argument, with each key set to one of the others. */
public record MapOf(List<String> keys) implements Operator {
    @Override
    public String symbol() {
        return "map" + keys;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        if (!(arguments[0] instanceof MapValue base)) {
            return Values.NO_VALUE;
        }
        Map<String, AnyValue> entries = new LinkedHashMap<>();
        base.keySet().forEach(key -> entries.put(key, base.get(key)));
        for (int i = 0; i < keys.size(); i++) {
            entries.put(keys.get(i), arguments[i + 1]);
        }
        return VirtualValues.map(
                entries.keySet().toArray(String[]::new), entries.values().toArray(AnyValue[]::new));
    }
}
