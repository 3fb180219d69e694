package approx.execute;

import approx.oracle.ExpandCursor;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.jspecify.annotations.Nullable;

/**
 * Binds the relationships between two bound nodes.
 *
 * <p>The end that was bound first, the anchor, stays the same for many rows, so its neighbours are read once and then
 * searched. If it is a hub, the other end is walked instead for as long as that has cost less than reading the hub.
 */
final class ConnectStep extends Step {
    private static final int LINEAR_SEARCH = 16;

    private final ExecutionState state;
    private final Register anchor;
    private final Register other;
    private final Register relationship;
    private final Selection fromAnchor;
    private final Selection fromOther;
    private final Tuples neighbours;
    private @Nullable ExpandCursor cursor;
    private long anchorVersion;
    private boolean loaded;
    private long credit;
    private @Nullable ExpandCursor walking;
    private int index;

    /** @param selection as seen from {@code from} */
    ConnectStep(ExecutionState state, Register from, Register to, Selection selection, Register relationship) {
        super(relationship);
        this.state = state;
        this.relationship = relationship;
        boolean forward = from.order <= to.order;
        this.anchor = forward ? from : to;
        this.other = forward ? to : from;
        this.fromAnchor = forward ? selection : selection.reverse();
        this.fromOther = fromAnchor.reverse();
        this.neighbours = new Tuples(state, 2);
    }

    @Override
    void open() {
        if (anchorVersion != anchor.version) {
            anchorVersion = anchor.version;
            neighbours.clear();
            loaded = false;
            NodeCursor node = anchor.node();
            credit = node != null && node.isDense() ? node.degree(fromAnchor) : 0;
        }
        walking = loaded ? null : walkOtherOrLoad();
        index = neighbours.size() > LINEAR_SEARCH ? neighbours.lowerBound(other.id) : 0;
    }

    private @Nullable ExpandCursor walkOtherOrLoad() {
        if (cursor == null) {
            cursor = state.expandCursor();
        }
        NodeCursor near = credit > LINEAR_SEARCH ? other.node() : null;
        if (near != null && (!near.isDense() || near.degree(fromOther) < credit)) {
            credit -= LINEAR_SEARCH / 4;
            cursor.start(near, fromOther);
            return cursor;
        }
        NodeCursor node = anchor.node();
        if (node != null) {
            cursor.start(node, fromAnchor);
            while (cursor.next()) {
                neighbours.add(cursor.other(), cursor.relationship());
            }
        }
        if (neighbours.size() > LINEAR_SEARCH) {
            neighbours.sort();
        }
        state.largestDegree = Math.max(state.largestDegree, neighbours.size());
        state.work += neighbours.size();
        loaded = true;
        return null;
    }

    @Override
    boolean advance() {
        if (walking != null) {
            return advanceWalking(walking);
        }
        boolean sorted = neighbours.size() > LINEAR_SEARCH;
        while (index < neighbours.size()) {
            if (neighbours.get(index++, 0) == other.id) {
                // Parallel relationships multiply rows without a read.
                state.guard.check();
                relationship.set(neighbours.get(index - 1, 1));
                return true;
            }
            if (sorted) {
                break;
            }
        }
        return false;
    }

    private boolean advanceWalking(ExpandCursor relationships) {
        while (relationships.next()) {
            credit--;
            state.work++;
            if (relationships.other() == anchor.id) {
                relationship.set(relationships.relationship());
                return true;
            }
        }
        return false;
    }
}
