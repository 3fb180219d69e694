package approx.execute;

import java.util.IdentityHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/**
 * The neighbours of the nodes that a count meets again and again. The store keeps them in a linked list; here they can
 * be counted and drawn from without a read. When the cache is full it starts afresh.
 */
final class NeighbourCache {
    private static final long MOST_ENTRIES = 1 << 20;
    private static final int BYTES_PER_LIST = 128;

    /** It has room for this many of its most demanding candidate, or each draw would read the same hub again. */
    private static final int CANDIDATES_HELD = 4;

    private final ExecutionState state;
    private final IdentityHashMap<ExpandStep, LongObjectHashMap<Neighbours>> lists = new IdentityHashMap<>();
    private long entries;
    private long charged;
    private long entriesAtLastTrim;
    private long capacity = MOST_ENTRIES;

    /** The (node, relationship) pairs that pass a step's own filters at one origin, sorted. */
    static final class Neighbours {
        private final Tuples entries;

        /** The running sums of the entries' weights, once an estimator has needed them. */
        double[] cumulative = {};

        Neighbours(Tuples entries) {
            this.entries = entries;
        }

        Tuples entries() {
            return entries;
        }
    }

    NeighbourCache(ExecutionState state) {
        this.state = state;
    }

    /** The list at the step's current origin. Filling it overwrites the step's outputs. */
    Neighbours of(ExpandStep step) {
        LongObjectHashMap<Neighbours> byOrigin = lists.computeIfAbsent(step, missing -> new LongObjectHashMap<>());
        Neighbours list = byOrigin.get(step.origin.id);
        if (list == null) {
            list = new Neighbours(read(step));
            // The entries charge themselves; this is for the objects and the weights.
            long bytes = BYTES_PER_LIST + (long) Double.BYTES * list.entries.size();
            state.charge(bytes);
            charged += bytes;
            entries += list.entries.size() + BYTES_PER_LIST / Long.BYTES;
            byOrigin.put(step.origin.id, list);
        }
        return list;
    }

    private Tuples read(ExpandStep step) {
        long work = state.work;
        Tuples found = new Tuples(state, 2);
        step.open();
        while (step.advance()) {
            if (Condition.all(step.ownFilters)) {
                found.add(step.reached.id, step.relationship.id);
            }
        }
        found.sort();
        state.work = work;
        return found;
    }

    /** Called between two candidates, when no list is in use. */
    void trim() {
        capacity = Math.max(capacity, CANDIDATES_HELD * (entries - entriesAtLastTrim));
        if (entries > capacity) {
            lists.values().forEach(byOrigin -> byOrigin.forEachValue(list -> list.entries.free()));
            lists.clear();
            state.release(charged);
            charged = 0;
            entries = 0;
        }
        entriesAtLastTrim = entries;
    }
}
