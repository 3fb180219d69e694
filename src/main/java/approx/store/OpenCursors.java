package approx.store;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The cursors that a graph has handed out, so that closing the graph leaves none open, however the call ended. */
final class OpenCursors {
    private final Set<Tracked> open = new HashSet<>();

    /** A cursor that can be closed twice. The kernel's cannot: they return to a pool, where another may take them. */
    abstract static class Tracked {
        private final OpenCursors owner;

        Tracked(OpenCursors owner) {
            this.owner = owner;
            owner.open.add(this);
        }

        abstract void release();

        public final void close() {
            if (owner.open.remove(this)) {
                release();
            }
        }
    }

    void closeAll() {
        List.copyOf(open).forEach(Tracked::close);
    }
}
