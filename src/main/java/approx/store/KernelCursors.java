package approx.store;

import approx.oracle.EntityCursor;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** The oracle's cursors on the kernel's, which apply the user's rights and the transaction's own writes. */
final class KernelCursors {
    private KernelCursors() {}

    /** Translates a selection, and remembers the last: a cursor nearly always gets the same one. */
    private static final class Selections {
        private Selection last = Selection.ALL;
        private RelationshipSelection translated = RelationshipSelection.ALL_RELATIONSHIPS;

        @SuppressWarnings("ReferenceEquality")
        RelationshipSelection of(Selection selection) {
            if (selection != last) {
                last = selection;
                translated = translate(selection);
            }
            return translated;
        }

        private static RelationshipSelection translate(Selection selection) {
            Direction direction = switch (selection.direction()) {
                case OUTGOING -> Direction.OUTGOING;
                case INCOMING -> Direction.INCOMING;
                case BOTH -> Direction.BOTH;
            };
            int[] types = selection.types();
            if (types == null) {
                return RelationshipSelection.selection(direction);
            }
            return types.length == 0
                    ? RelationshipSelection.NO_RELATIONSHIPS
                    : RelationshipSelection.selection(types.clone(), direction);
        }
    }

    private abstract static class OnEntity extends OpenCursors.Tracked implements EntityCursor {
        final Read read;
        final KernelGuard guard;
        private final Access access;
        private @Nullable PropertyCursor properties;

        OnEntity(Access access, KernelGuard guard, OpenCursors open) {
            super(open);
            this.access = access;
            this.read = access.read();
            this.guard = guard;
        }

        abstract void select(PropertyCursor cursor, PropertySelection selection);

        private PropertyCursor properties(PropertySelection selection) {
            if (properties == null) {
                properties = access.propertyCursor();
            }
            select(properties, selection);
            return properties;
        }

        @Override
        public final Value property(int key) {
            if (key == Graph.NO_TOKEN) {
                return Values.NO_VALUE;
            }
            PropertyCursor cursor = properties(PropertySelection.selection(key));
            return cursor.next() ? cursor.propertyValue() : Values.NO_VALUE;
        }

        @Override
        public final int[] propertyKeys() {
            PropertyCursor cursor = properties(PropertySelection.ALL_PROPERTY_KEYS);
            IntArrayList keys = new IntArrayList();
            while (cursor.next()) {
                keys.add(cursor.propertyKey());
            }
            return keys.toArray();
        }

        @Override
        void release() {
            if (properties != null) {
                properties.close();
            }
        }
    }

    static final class OnNode extends OnEntity implements NodeCursor {
        private final org.neo4j.internal.kernel.api.NodeCursor cursor;
        private final Selections selections = new Selections();
        private final boolean flagsHubs;
        private final WalkedDegrees walked = new WalkedDegrees();

        /** @param flagsHubs every hub has a fast look-up of its degree */
        OnNode(Access access, KernelGuard guard, OpenCursors open, boolean flagsHubs) {
            super(access, guard, open);
            this.flagsHubs = flagsHubs;
            cursor = access.cursors().allocateNodeCursor(access.context(), access.memory());
        }

        @Override
        public boolean seek(long id) {
            guard.check();
            if (id < 0) {
                return false;
            }
            read.singleNode(id, cursor);
            return cursor.next();
        }

        @Override
        void select(PropertyCursor properties, PropertySelection selection) {
            cursor.properties(properties, selection);
        }

        @Override
        public boolean hasLabel(int label) {
            return label != Graph.NO_TOKEN && cursor.hasLabel(label);
        }

        @Override
        public int[] labels() {
            return cursor.labels().all();
        }

        @Override
        public long degree(Selection selection) {
            RelationshipSelection selected = selections.of(selection);
            if (selected == RelationshipSelection.NO_RELATIONSHIPS) {
                return 0;
            }
            return flagsHubs || cursor.supportsFastDegreeLookup()
                    ? Bridges.degree(cursor, selected)
                    : walked.of(cursor.nodeReference(), selection, () -> Bridges.degree(cursor, selected));
        }

        @Override
        public boolean isDense() {
            return cursor.supportsFastDegreeLookup() || (!flagsHubs && Bridges.hasDegree(cursor, Graph.DENSE_DEGREE));
        }

        @Override
        void release() {
            super.release();
            cursor.close();
        }
    }

    static final class OnRelationship extends OnEntity implements RelationshipCursor {
        private final RelationshipScanCursor cursor;

        OnRelationship(Access access, KernelGuard guard, OpenCursors open) {
            super(access, guard, open);
            cursor = access.cursors().allocateRelationshipScanCursor(access.context(), access.memory());
        }

        @Override
        public boolean seek(long id) {
            guard.check();
            if (id < 0) {
                return false;
            }
            read.singleRelationship(id, cursor);
            return cursor.next();
        }

        @Override
        void select(PropertyCursor properties, PropertySelection selection) {
            cursor.properties(properties, selection);
        }

        @Override
        public int type() {
            return cursor.type();
        }

        @Override
        public long source() {
            return cursor.sourceNodeReference();
        }

        @Override
        public long target() {
            return cursor.targetNodeReference();
        }

        @Override
        void release() {
            super.release();
            cursor.close();
        }
    }

    static final class Expand extends OpenCursors.Tracked implements ExpandCursor {
        private final RelationshipTraversalCursor cursor;
        private final KernelGuard guard;
        private final Selections selections = new Selections();
        private boolean empty;

        Expand(Access access, KernelGuard guard, OpenCursors open) {
            super(open);
            this.guard = guard;
            cursor = access.cursors().allocateRelationshipTraversalCursor(access.context(), access.memory());
        }

        @Override
        public void start(NodeCursor origin, Selection selection) {
            RelationshipSelection selected = selections.of(selection);
            empty = selected == RelationshipSelection.NO_RELATIONSHIPS;
            if (!empty) {
                ((OnNode) origin).cursor.relationships(cursor, selected);
            }
        }

        @Override
        public boolean next() {
            guard.check();
            return !empty && cursor.next();
        }

        @Override
        public long relationship() {
            return cursor.relationshipReference();
        }

        @Override
        public long other() {
            return cursor.otherNodeReference();
        }

        @Override
        public int type() {
            return cursor.type();
        }

        @Override
        public long source() {
            return cursor.sourceNodeReference();
        }

        @Override
        public long target() {
            return cursor.targetNodeReference();
        }

        @Override
        void release() {
            cursor.close();
        }
    }
}
