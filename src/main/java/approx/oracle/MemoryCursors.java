package approx.oracle;

import static approx.oracle.MemoryGraph.existing;

import approx.oracle.MemoryGraph.Entity;
import approx.oracle.MemoryGraph.Node;
import approx.oracle.MemoryGraph.Relationship;
import org.eclipse.collections.api.list.primitive.IntList;
import org.eclipse.collections.impl.factory.primitive.IntLists;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** The cursors of a {@link MemoryGraph}. */
final class MemoryCursors {
    private MemoryCursors() {}

    private abstract static class OnEntity<E extends Entity> implements EntityCursor {
        final MemoryGraph graph;
        long id;
        private @Nullable E current;

        OnEntity(MemoryGraph graph) {
            this.graph = graph;
        }

        abstract @Nullable E find(long wanted);

        final E current() {
            return existing(current);
        }

        @Override
        public final boolean seek(long wanted) {
            graph.guard().check();
            id = wanted;
            current = find(wanted);
            return current != null;
        }

        @Override
        public final Value property(int key) {
            return current().properties.getOrDefault(key, Values.NO_VALUE);
        }

        @Override
        public final int[] propertyKeys() {
            return current().properties.keySet().stream()
                    .mapToInt(Integer::intValue)
                    .toArray();
        }

        @Override
        public final void close() {}
    }

    static final class OnNode extends OnEntity<Node> implements NodeCursor {
        OnNode(MemoryGraph graph) {
            super(graph);
        }

        @Override
        @Nullable
        Node find(long wanted) {
            return graph.node(wanted);
        }

        @Override
        public boolean hasLabel(int label) {
            return current().labels.contains(label);
        }

        @Override
        public int[] labels() {
            return current().labels.toArray();
        }

        @Override
        public long degree(Selection selection) {
            IntList relationships = current().relationships;
            if (selection.types() == null && selection.direction() == Direction.BOTH) {
                return relationships.size();
            }
            return isDense()
                    ? current().degrees().computeIfAbsent(selection, this::walkedDegree)
                    : walkedDegree(selection);
        }

        private long walkedDegree(Selection selection) {
            return current().relationships.count(relationship -> {
                Relationship found = existing(graph.relationship(relationship));
                return selection.matches(id, found.type, found.source, found.target);
            });
        }

        @Override
        public boolean isDense() {
            return current().relationships.size() >= Graph.DENSE_DEGREE;
        }
    }

    static class OnRelationship extends OnEntity<Relationship> implements RelationshipCursor {
        OnRelationship(MemoryGraph graph) {
            super(graph);
        }

        @Override
        @Nullable
        Relationship find(long wanted) {
            return graph.relationship(wanted);
        }

        @Override
        public int type() {
            return current().type;
        }

        @Override
        public long source() {
            return current().source;
        }

        @Override
        public long target() {
            return current().target;
        }
    }

    static final class Expand extends OnRelationship implements ExpandCursor {
        private IntList relationships = IntLists.immutable.empty();
        private Selection selection = Selection.ALL;
        private long origin;
        private int index;

        Expand(MemoryGraph graph) {
            super(graph);
        }

        @Override
        public void start(NodeCursor from, Selection selected) {
            OnNode node = (OnNode) from;
            relationships = node.current().relationships;
            origin = node.id;
            selection = selected;
            index = 0;
        }

        @Override
        public boolean next() {
            while (index < relationships.size()) {
                if (seek(relationships.get(index++)) && selection.matches(origin, type(), source(), target())) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public long relationship() {
            return id;
        }

        @Override
        public long other() {
            return source() == origin ? target() : source();
        }
    }
}
