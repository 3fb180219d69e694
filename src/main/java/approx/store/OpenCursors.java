package approx.store;

import java.util.ArrayList;
import java.util.List;

/** The cursors that a graph has handed out, so that closing the graph leaves none open, however the call ended. */
final class OpenCursors {
    private final List<Tracked> open = new ArrayList<>();

    /** A cursor that can be closed twice. The kernel's cannot: they return to a pool, where another may take them. */
    abstract static class Tracked {
        private final OpenCursors owner;

        Tracked(OpenCursors owner) {
            this.owner = owner;
            owner.open.add(this);
        }

        abstract void release();

        public final void close() {
            int index = owner.open.lastIndexOf(this);
            if (index >= 0) {
                owner.open.remove(index);
                release();
            }
        }
    }

    void closeAll() {
        while (!open.isEmpty()) {
            open.get(open.size() - 1).close();
        }
    }
}
