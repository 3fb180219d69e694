package approx.oracle;

import org.neo4j.values.storable.Value;

/** The cursors of a {@link ForwardingGraph}. */
public final class ForwardingCursors {
    private ForwardingCursors() {}

    /** Forwards what nodes and relationships share. */
    public abstract static class OnEntity<C extends EntityCursor> implements EntityCursor {
        protected final C inner;

        protected OnEntity(C inner) {
            this.inner = inner;
        }

        @Override
        public boolean seek(long id) {
            return inner.seek(id);
        }

        @Override
        public Value property(int key) {
            return inner.property(key);
        }

        @Override
        public int[] propertyKeys() {
            return inner.propertyKeys();
        }

        @Override
        public void close() {
            inner.close();
        }
    }

    /** Forwards a node cursor. */
    public abstract static class OnNode extends OnEntity<NodeCursor> implements NodeCursor {
        protected OnNode(NodeCursor inner) {
            super(inner);
        }

        @Override
        public boolean hasLabel(int label) {
            return inner.hasLabel(label);
        }

        @Override
        public int[] labels() {
            return inner.labels();
        }

        @Override
        public long degree(Selection selection) {
            return inner.degree(selection);
        }

        @Override
        public boolean isDense() {
            return inner.isDense();
        }
    }

    /** Forwards a relationship cursor. */
    public abstract static class OnRelationship extends OnEntity<RelationshipCursor> implements RelationshipCursor {
        protected OnRelationship(RelationshipCursor inner) {
            super(inner);
        }

        @Override
        public int type() {
            return inner.type();
        }

        @Override
        public long source() {
            return inner.source();
        }

        @Override
        public long target() {
            return inner.target();
        }
    }

    /** Forwards a walk that starts at an {@link OnNode}. */
    public abstract static class Expand implements ExpandCursor {
        protected final ExpandCursor inner;

        protected Expand(ExpandCursor inner) {
            this.inner = inner;
        }

        @Override
        public void start(NodeCursor origin, Selection selection) {
            inner.start(((OnNode) origin).inner, selection);
        }

        @Override
        public boolean next() {
            return inner.next();
        }

        @Override
        public long relationship() {
            return inner.relationship();
        }

        @Override
        public long other() {
            return inner.other();
        }

        @Override
        public int type() {
            return inner.type();
        }

        @Override
        public long source() {
            return inner.source();
        }

        @Override
        public long target() {
            return inner.target();
        }

        @Override
        public void close() {
            inner.close();
        }
    }
}
