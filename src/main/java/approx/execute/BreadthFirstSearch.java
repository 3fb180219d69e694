package approx.execute;

import approx.oracle.ExpandCursor;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/** A breadth-first search that finds one node at a time, and reads no further than it is asked to. */
final class BreadthFirstSearch {
    private static final int BYTES_PER_NODE = 48;
    private static final int CHARGED_TOGETHER = 256;

    private final ExecutionState state;
    private final Selection selection;
    private LongArrayList found = new LongArrayList();
    private LongHashSet seen = new LongHashSet();
    private @Nullable ExpandCursor cursor;
    private @Nullable ExpandCursor walking;
    private long charged;
    private int radius;
    private int given;
    private int expanded;
    private int depth;
    private int depthEnd;
    private long walked;

    BreadthFirstSearch(ExecutionState state, Selection selection) {
        this.state = state;
        this.selection = selection;
    }

    /** A negative centre finds nothing. */
    void start(long centre, int newRadius) {
        if (charged > 0) {
            state.release(charged);
            charged = 0;
            found = new LongArrayList();
            seen = new LongHashSet();
        }
        found.clear();
        seen.clear();
        if (centre >= 0) {
            found.add(centre);
            seen.add(centre);
        }
        radius = newRadius;
        walking = null;
        given = 0;
        expanded = 0;
        depth = 0;
        depthEnd = found.size();
    }

    /** The next node, the centre first, or -1. */
    long next() {
        while (given == found.size()) {
            if (walking != null && walking.next()) {
                state.work++;
                state.largestDegree = Math.max(state.largestDegree, ++walked);
                add(walking.other());
            } else if (!expandNext()) {
                return -1;
            }
        }
        return found.get(given++);
    }

    boolean hasFound(long node) {
        return seen.contains(node);
    }

    private void add(long node) {
        if (seen.add(node)) {
            found.add(node);
            if (found.size() % CHARGED_TOGETHER == 0) {
                state.charge(CHARGED_TOGETHER * BYTES_PER_NODE);
                charged += CHARGED_TOGETHER * BYTES_PER_NODE;
            }
        }
    }

    private boolean expandNext() {
        walking = null;
        if (expanded == found.size()) {
            return false;
        }
        if (expanded == depthEnd) {
            depth++;
            depthEnd = found.size();
        }
        if (depth >= radius) {
            return false;
        }
        NodeCursor node = state.node(found.get(expanded++));
        if (node != null) {
            if (cursor == null) {
                cursor = state.expandCursor();
            }
            cursor.start(node, selection);
            walking = cursor;
            walked = 0;
        }
        return true;
    }
}
