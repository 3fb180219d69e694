package approx.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectLongHashMap;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;

/** A graph on the heap that can be edited. Testers try repairs on small ones. Ids are given out in order from 0. */
public final class MemoryGraph implements Graph {
    private final Guard guard;
    private final Map<TokenKind, List<String>> names = new EnumMap<>(TokenKind.class);
    private final List<@Nullable Node> nodes = new ArrayList<>();
    private final List<@Nullable Relationship> relationships = new ArrayList<>();
    private final ObjectLongHashMap<Integer> labelCounts = new ObjectLongHashMap<>();
    private final Map<Triple, Long> relationshipCounts = new HashMap<>();

    /** What nodes and relationships share. The map is made on the first write, as most have no properties. */
    static class Entity {
        Map<Integer, Value> properties = Map.of();
    }

    static final class Node extends Entity {
        final IntArrayList labels = new IntArrayList(1);
        final IntArrayList relationships = new IntArrayList(2);
        private @Nullable Map<Selection, Long> degrees;

        /** Those of a hub that were asked for since its last edit, as a store keeps them too. */
        synchronized Map<Selection, Long> degrees() {
            if (degrees == null) {
                degrees = new ConcurrentHashMap<>();
            }
            return degrees;
        }

        IntArrayList editRelationships() {
            degrees = null;
            return relationships;
        }
    }

    static final class Relationship extends Entity {
        final long source;
        final int type;
        final long target;

        Relationship(long source, int type, long target) {
            this.source = source;
            this.type = type;
            this.target = target;
        }
    }

    private record Triple(int sourceLabel, int type, int targetLabel) {}

    public MemoryGraph() {
        this(Guard.NONE);
    }

    public MemoryGraph(Guard guard) {
        this.guard = guard;
    }

    public long addNode(String... labels) {
        return addNode(List.of(labels));
    }

    public long addNode(Collection<String> labels) {
        nodes.add(new Node());
        labelCounts.addToValue(ANY, 1);
        long id = nodes.size() - 1L;
        labels.forEach(label -> setLabel(id, label, true));
        return id;
    }

    public void setLabel(long node, String label, boolean present) {
        IntArrayList labels = existing(node(node)).labels;
        int token = intern(TokenKind.LABEL, label);
        if (labels.contains(token) != present) {
            if (present) {
                labels.add(token);
            } else {
                labels.remove(token);
            }
            labelCounts.addToValue(token, present ? 1 : -1);
            relationshipCounts.clear();
        }
    }

    public long addRelationship(long source, String type, long target) {
        int id = relationships.size();
        relationships.add(new Relationship(source, intern(TokenKind.RELATIONSHIP_TYPE, type), target));
        existing(node(source)).editRelationships().add(id);
        if (source != target) {
            existing(node(target)).editRelationships().add(id);
        }
        relationshipCounts.clear();
        return id;
    }

    /** Sets a property, or removes it if the value is null. */
    public void setProperty(EntityKind kind, long id, String key, @Nullable Value value) {
        Entity entity = kind == EntityKind.NODE ? existing(node(id)) : existing(relationship(id));
        entity.properties = new HashMap<>(entity.properties);
        entity.properties.compute(intern(TokenKind.PROPERTY_KEY, key), (token, old) -> value);
    }

    public void removeRelationship(long id) {
        Relationship removed = existing(relationship(id));
        existing(node(removed.source)).editRelationships().remove((int) id);
        existing(node(removed.target)).editRelationships().remove((int) id);
        relationships.set((int) id, null);
        relationshipCounts.clear();
    }

    /** Removes a node with its relationships. Its id stays unused. */
    public void removeNode(long id) {
        Node removed = existing(node(id));
        for (int relationship : removed.relationships.toArray()) {
            removeRelationship(relationship);
        }
        removed.labels.each(label -> labelCounts.addToValue(label, -1));
        labelCounts.addToValue(ANY, -1);
        nodes.set((int) id, null);
    }

    @Nullable
    Node node(long id) {
        return id >= 0 && id < nodes.size() ? nodes.get((int) id) : null;
    }

    @Nullable
    Relationship relationship(long id) {
        return id >= 0 && id < relationships.size() ? relationships.get((int) id) : null;
    }

    static <T> T existing(@Nullable T entity) {
        if (entity == null) {
            throw new IllegalStateException("No such node or relationship");
        }
        return entity;
    }

    private List<String> names(TokenKind kind) {
        return names.computeIfAbsent(kind, missing -> new ArrayList<>());
    }

    private int intern(TokenKind kind, String name) {
        if (!names(kind).contains(name)) {
            names(kind).add(name);
        }
        return token(kind, name);
    }

    @Override
    public Guard guard() {
        return guard;
    }

    @Override
    public int token(TokenKind kind, String name) {
        int token = tokenNames(kind).indexOf(name);
        return token < 0 ? NO_TOKEN : token;
    }

    @Override
    public String tokenName(TokenKind kind, int token) {
        return tokenNames(kind).get(token);
    }

    @Override
    public List<String> tokenNames(TokenKind kind) {
        return names.getOrDefault(kind, List.of());
    }

    @Override
    public String elementId(EntityKind kind, long id) {
        return kind + ":" + id;
    }

    @Override
    public OptionalLong idOf(EntityKind kind, String elementId) {
        return elementId.matches(kind + ":[0-9]{1,18}")
                ? OptionalLong.of(Long.parseLong(elementId.substring(elementId.indexOf(':') + 1)))
                : OptionalLong.empty();
    }

    @Override
    public long nodeIdBound() {
        return nodes.size();
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return OptionalLong.of(relationships.size());
    }

    @Override
    public long nodeCount(int label) {
        return labelCounts.get(label);
    }

    @Override
    public synchronized long relationshipCount(int sourceLabel, int type, int targetLabel) {
        return relationshipCounts.computeIfAbsent(
                new Triple(sourceLabel, type, targetLabel),
                triple -> relationships.stream()
                        .filter(it -> it != null
                                && (type == ANY || it.type == type)
                                && hasLabel(it.source, sourceLabel)
                                && hasLabel(it.target, targetLabel))
                        .count());
    }

    private boolean hasLabel(long id, int label) {
        Node node = node(id);
        return node != null && (label == ANY || node.labels.contains(label));
    }

    private boolean hasType(long id, int type) {
        Relationship relationship = relationship(id);
        return relationship != null && relationship.type == type;
    }

    @Override
    public boolean countsAreExact() {
        return true;
    }

    @Override
    public NodeCursor nodeCursor() {
        return new MemoryCursors.OnNode(this);
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new MemoryCursors.OnRelationship(this);
    }

    @Override
    public ExpandCursor expandCursor() {
        return new MemoryCursors.Expand(this);
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        boolean ofNodes = kind == EntityKind.NODE;
        LongPredicate listed = ofNodes ? id -> hasLabel(id, token) : id -> hasType(id, token);
        PrimitiveIterator.OfLong ids = LongStream.range(0, ofNodes ? nodes.size() : relationships.size())
                .filter(listed)
                .iterator();
        return Optional.of(new IdCursor() {
            @Override
            public long next() {
                return ids.hasNext() ? ids.nextLong() : END;
            }

            @Override
            public void close() {}
        });
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return Optional.empty();
    }

    /** Itself: any number of threads may read it while none edits it. */
    @Override
    public Optional<Graph> fork() {
        return Optional.of(this);
    }

    @Override
    public void close() {}
}
