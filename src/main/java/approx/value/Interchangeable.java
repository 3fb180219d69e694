package approx.value;

import java.util.Iterator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.virtual.MapValue;

/** The equality that keys and formulas need. The server's own takes 2 for 2.0, and 0.0 for -0.0. */
public final class Interchangeable {
    private Interchangeable() {}

    /** Whether no expression can tell the two apart. Such values have the same hash code. */
    public static boolean values(AnyValue left, AnyValue right) {
        if (left == right) {
            return true;
        }
        if (left instanceof FloatingPointValue first && right instanceof FloatingPointValue second) {
            return Double.compare(first.doubleValue(), second.doubleValue()) == 0;
        }
        if (left instanceof SequenceValue first && right instanceof SequenceValue second) {
            return first.actualSize() == second.actualSize() && elements(first.iterator(), second.iterator());
        }
        if (left instanceof MapValue first && right instanceof MapValue second) {
            return first.size() == second.size() && entries(first, second);
        }
        return !(left instanceof FloatingPointValue) && !(right instanceof FloatingPointValue) && left.equals(right);
    }

    private static boolean elements(Iterator<AnyValue> first, Iterator<AnyValue> second) {
        while (first.hasNext()) {
            if (!values(first.next(), second.next())) {
                return false;
            }
        }
        return true;
    }

    private static boolean entries(MapValue first, MapValue second) {
        for (String key : first.keySet()) {
            if (!second.containsKey(key) || !values(first.get(key), second.get(key))) {
                return false;
            }
        }
        return true;
    }
}
