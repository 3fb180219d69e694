package approx.execute;

import approx.oracle.PropertyIndex;
import approx.oracle.Seek;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;

/** What is known of the properties of one variable, and the best way to ask each index for that. */
final class KeyConditions {
    private final Set<Integer> present;

    /** The conditions on each key. A condition is any one of some seeks. */
    private final Map<Integer, List<List<Seek>>> conditions = new HashMap<>();

    private boolean impossible;

    /** @param present the keys that every match has */
    KeyConditions(Set<Integer> present) {
        this.present = present;
    }

    /** Whether some condition can never hold. */
    boolean areImpossible() {
        return impossible;
    }

    void add(int key, Comparison comparison, AnyValue operand) {
        List<AnyValue> values = alternatives(comparison, operand);
        if (operand == Values.NO_VALUE) {
            impossible = true;
        } else if (values != null) {
            add(key, equalities(key, values));
        } else if (operand instanceof Value value) {
            Seek seek = inequality(key, comparison, value);
            add(key, seek == null ? null : List.of(seek));
        }
    }

    /** @param seeks null says nothing */
    void add(int key, @Nullable List<Seek> seeks) {
        if (seeks == null) {
            return;
        }
        impossible |= seeks.isEmpty();
        List<List<Seek>> known = conditions.computeIfAbsent(key, first -> new ArrayList<>());
        for (int i = 0; i < known.size() && !impossible; i++) {
            if (known.get(i).get(0) instanceof Seek.Range earlier && seeks.get(0) instanceof Seek.Range range) {
                known.set(i, List.of(closed(earlier, range)));
                return;
            }
        }
        known.add(seeks);
    }

    /** A range that both imply: the first, with an end of the second where it is open. */
    private Seek.Range closed(Seek.Range first, Seek.Range second) {
        Value from = first.from() == null ? second.from() : first.from();
        Value to = first.to() == null ? second.to() : first.to();
        if (from == null || to == null || from.valueGroup() != to.valueGroup()) {
            return first;
        }
        impossible |= Values.COMPARATOR.compare(from, to) > 0;
        return new Seek.Range(first.key(), from, to);
    }

    /** For each key of the index, the seeks to try; empty if the index could lack a match. */
    Optional<List<List<Seek>>> on(PropertyIndex index) {
        List<List<Seek>> chosen = new ArrayList<>();
        boolean behindEqualities = true;
        for (int key : index.keys()) {
            List<List<Seek>> known = behindEqualities ? conditions.getOrDefault(key, List.of()) : List.of();
            Optional<List<Seek>> seeks = known.stream()
                    .filter(any -> any.stream().allMatch(index.type()::takes))
                    .min(Comparator.comparingInt(
                            any -> any.get(0) instanceof Seek.Equal ? any.size() : Integer.MAX_VALUE))
                    .or(() -> allEntries(index, key));
            if (seeks.isEmpty()) {
                return Optional.empty();
            }
            chosen.add(seeks.get());
            behindEqualities = seeks.get().get(0) instanceof Seek.Equal;
        }
        return Optional.of(chosen);
    }

    private Optional<List<Seek>> allEntries(PropertyIndex index, int key) {
        if (index.type() == PropertyIndex.Type.RANGE && present.contains(key)) {
            return Optional.of(List.of(new Seek.Exists(key)));
        }
        boolean isText = conditions.getOrDefault(key, List.of()).stream()
                .anyMatch(any -> any.get(0) instanceof Seek.Range range
                        && (range.from() instanceof TextValue || range.to() instanceof TextValue));
        return index.type() == PropertyIndex.Type.TEXT && isText
                ? Optional.of(List.of(anyText(key)))
                : Optional.empty();
    }

    static Seek anyText(int key) {
        return new Seek.Text(key, Seek.TextMatch.PREFIX, (TextValue) Values.of(""));
    }

    /** Whether a seek on the first key of an index reads all of it. */
    static boolean readsAll(Seek seek) {
        return seek instanceof Seek.Exists || seek.equals(anyText(seek.key()));
    }

    /** The values of which the subject must equal one, or null if the test is of another kind. */
    static @Nullable List<AnyValue> alternatives(Comparison comparison, AnyValue operand) {
        if (comparison == Comparison.IN && operand instanceof SequenceValue list) {
            List<AnyValue> values = new ArrayList<>();
            list.forEach(values::add);
            return values;
        }
        return comparison == Comparison.EQUAL ? List.of(operand) : null;
    }

    private static @Nullable List<Seek> equalities(int key, List<AnyValue> values) {
        List<Seek> seeks = new ArrayList<>();
        for (AnyValue value : values) {
            AnyValue storable = value instanceof ListValue list && isStorable(list) ? list.toStorableArray() : value;
            if (!(storable instanceof Value stored)) {
                return null;
            }
            if (stored != Values.NO_VALUE) {
                seeks.add(new Seek.Equal(key, stored));
            }
        }
        return seeks;
    }

    /** An empty list has no type by which to find its array. */
    private static boolean isStorable(ListValue list) {
        for (AnyValue element : list) {
            boolean plain = element instanceof NumberValue || element instanceof TextValue;
            if (!plain || element.valueRepresentation() != list.value(0).valueRepresentation()) {
                return false;
            }
        }
        return !list.isEmpty();
    }

    private static @Nullable Seek inequality(int key, Comparison comparison, Value value) {
        boolean ordered = value instanceof TextValue
                || value instanceof BooleanValue
                || value instanceof TemporalValue<?, ?>
                || (value instanceof NumberValue number && !Double.isNaN(number.doubleValue()));
        return switch (comparison) {
            case LESS, LESS_OR_EQUAL -> ordered ? new Seek.Range(key, null, value) : null;
            case GREATER, GREATER_OR_EQUAL -> ordered ? new Seek.Range(key, value, null) : null;
            case STARTS_WITH -> text(key, Seek.TextMatch.PREFIX, value);
            case ENDS_WITH -> text(key, Seek.TextMatch.SUFFIX, value);
            case CONTAINS -> text(key, Seek.TextMatch.SUBSTRING, value);
            default -> null;
        };
    }

    private static @Nullable Seek text(int key, Seek.TextMatch match, Value value) {
        return value instanceof TextValue text ? new Seek.Text(key, match, text) : null;
    }
}
