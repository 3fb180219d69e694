package approx.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** Spells values so that only {@link Interchangeable} ones share a text. Cursors store a digest of it. */
public final class Spelling {
    private Spelling() {}

    public static String of(AnyValue value) {
        StringBuilder text = new StringBuilder();
        spell(value, token -> text.append(token.length()).append(':').append(token));
        return text.toString();
    }

    private static void spell(AnyValue value, Consumer<String> tokens) {
        if (value instanceof SequenceValue list) {
            tokens.accept("[");
            list.forEach(element -> spell(element, tokens));
            tokens.accept("]");
        } else if (value instanceof MapValue map) {
            List<String> keys = new ArrayList<>();
            map.keySet().forEach(keys::add);
            tokens.accept("{");
            for (String key : keys.stream().sorted().toList()) {
                tokens.accept("k" + key);
                spell(map.get(key), tokens);
            }
            tokens.accept("}");
        } else {
            tokens.accept(atom(value));
        }
    }

    private static String atom(AnyValue value) {
        if (value instanceof TextValue text) {
            return "s" + text.stringValue();
        }
        if (value instanceof NumberValue number) {
            return number instanceof IntegralValue
                    ? "i" + number.longValue()
                    : "f" + Double.doubleToLongBits(number.doubleValue());
        }
        if (value instanceof VirtualNodeValue node) {
            return "n" + node.id();
        }
        if (value instanceof VirtualRelationshipValue relationship) {
            return "r" + relationship.id();
        }
        if (value instanceof VirtualPathValue path) {
            return "p" + Arrays.toString(path.nodeIds()) + Arrays.toString(path.relationshipIds());
        }
        return "v" + value.getTypeName() + (value instanceof Value stored ? stored.prettyPrint() : value.toString());
    }
}
