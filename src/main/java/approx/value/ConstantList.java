package approx.value;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;

/** Answers {@code x IN list} by hashing, for the long lists of keys that are passed as parameters. */
public final class ConstantList {
    private static final int SHORTEST = 16;

    /** Heap for each element, beside the element itself. */
    private static final int ENTRY_BYTES = 48;

    private final Set<AnyValue> elements = new HashSet<>();

    private ConstantList() {}

    /** Empty unless the value is a long list of integers and strings, with which no comparison is null. */
    public static Optional<ConstantList> of(AnyValue value) {
        if (!(value instanceof SequenceValue list) || list.actualSize() < SHORTEST) {
            return Optional.empty();
        }
        ConstantList hashed = new ConstantList();
        for (AnyValue element : list) {
            if (!(element instanceof IntegralValue || element instanceof TextValue)) {
                return Optional.empty();
            }
            hashed.elements.add(element);
        }
        return Optional.of(hashed);
    }

    public long bytes() {
        return (long) elements.size() * ENTRY_BYTES;
    }

    public AnyValue contains(AnyValue value) {
        return value == Values.NO_VALUE ? value : Values.booleanValue(elements.contains(value));
    }
}
