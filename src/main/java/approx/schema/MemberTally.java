package approx.schema;

import approx.oracle.EntityCursor;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.TokenKind;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.eclipse.collections.impl.map.mutable.primitive.IntLongHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** Counts the property keys of some nodes or relationships, and the labels at the relationships' ends. */
final class MemberTally implements AutoCloseable {
    private static final int NO_LABEL = -1;
    private static final int BYTES_PER_ITEM = 256;

    private final Graph graph;
    private final EntityKind kind;
    private final EntityCursor member;
    private final NodeCursor end;
    private final IntLongHashMap byKey = new IntLongHashMap();
    private final IntObjectHashMap<Set<String>> typesByKey = new IntObjectHashMap<>();

    /** The source's label in the high half, and the target's in the low one. */
    private final LongLongHashMap byEnds = new LongLongHashMap();

    private long members;

    MemberTally(Graph graph, EntityKind kind) {
        this.graph = graph;
        this.kind = kind;
        this.member = graph.cursor(kind);
        this.end = graph.nodeCursor();
    }

    /** An id that is unused by now, or negative, does not count. */
    void read(long id) {
        if (!member.seek(id)) {
            return;
        }
        members++;
        int before = byKey.size() + byEnds.size();
        for (int key : member.propertyKeys()) {
            Value value = member.property(key);
            if (value != Values.NO_VALUE) {
                byKey.addToValue(key, 1);
                typesByKey.getIfAbsentPut(key, HashSet::new).add(TypeNames.of(value));
            }
        }
        if (kind == EntityKind.RELATIONSHIP) {
            RelationshipCursor relationship = (RelationshipCursor) member;
            int[] targets = labels(relationship.target());
            for (int from : labels(relationship.source())) {
                for (int to : targets) {
                    byEnds.addToValue((long) from << Integer.SIZE | Integer.toUnsignedLong(to), 1);
                }
            }
        }
        // It stays charged, as the result holds as much.
        if (byKey.size() + byEnds.size() > before) {
            graph.guard().charge((long) BYTES_PER_ITEM * (byKey.size() + byEnds.size() - before));
        }
    }

    private int[] labels(long node) {
        int[] labels = end.seek(node) ? end.labels() : new int[0];
        return labels.length == 0 ? new int[] {NO_LABEL} : labels;
    }

    long members() {
        return members;
    }

    /** For each key and each pair of labels, the members that have it. */
    LongStream counts() {
        return LongStream.concat(
                Arrays.stream(byKey.values().toArray()),
                Arrays.stream(byEnds.values().toArray()));
    }

    void clear() {
        members = 0;
        byKey.clear();
        typesByKey.clear();
        byEnds.clear();
    }

    /** Properties by their keys, and the commonest connections first. */
    Schema.Entry entry(String name, long count, ShareBounds.Round bounds) {
        List<Schema.Property> properties = Arrays.stream(byKey.keySet().toArray())
                .mapToObj(key -> new Schema.Property(
                        graph.tokenName(TokenKind.PROPERTY_KEY, key),
                        typesByKey.get(key).stream().sorted().toList(),
                        bounds.share(byKey.get(key), members)))
                .sorted(Comparator.comparing(Schema.Property::key))
                .toList();
        List<Schema.Connection> connects = Arrays.stream(byEnds.keySet().toSortedArray())
                .mapToObj(ends -> new Schema.Connection(
                        label((int) (ends >> Integer.SIZE)),
                        label((int) ends),
                        bounds.share(byEnds.get(ends), members)))
                .sorted(Comparator.comparingDouble(
                        connection -> -connection.share().estimate()))
                .toList();
        return new Schema.Entry(kind, name, count, properties, connects, bounds.missedBelow());
    }

    private @Nullable String label(int token) {
        return token == NO_LABEL ? null : graph.tokenName(TokenKind.LABEL, token);
    }

    @Override
    public void close() {
        end.close();
        member.close();
    }
}
