package approx.intersect;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** One thread's lists, read from the store as they are needed. Those of hubs are kept from one candidate to the next. */
final class StoredNeighbours implements NeighbourLists, AutoCloseable {
    /** A look from the other side reads a node and its few relationships. */
    private static final int READS_PER_LOOK_UP = 8;

    private static final long MOST_BYTES = 8L << 20;
    private static final int BYTES_PER_NODE = 128;

    private final Guard guard;
    private final Selection selection;
    private final NodeCursor cursor;
    private final ExpandCursor relationships;
    private final LongArrayList buffer = new LongArrayList();
    private final LongObjectHashMap<Known> hubs = new LongObjectHashMap<>();
    private LongObjectHashMap<Known> others = new LongObjectHashMap<>();
    private long hubBytes;
    private long otherBytes;
    private long largestDegree;

    private static final class Known {
        boolean dense;
        long degree = -1;

        @Nullable
        NeighbourList list;
    }

    StoredNeighbours(Graph graph, Selection selection) {
        this.guard = graph.guard();
        this.selection = selection;
        this.cursor = graph.nodeCursor();
        this.relationships = graph.expandCursor();
    }

    private Known known(long node) {
        Known known = others.get(node);
        known = known == null ? hubs.get(node) : known;
        if (known == null) {
            known = new Known();
            known.dense = cursor.seek(node) && cursor.isDense();
            known.degree = known.dense ? cursor.degree(selection) : -1;
            (known.dense ? hubs : others).put(node, known);
            charge(known, BYTES_PER_NODE);
        }
        return known;
    }

    private void charge(Known known, long bytes) {
        guard.charge(bytes);
        hubBytes += known.dense ? bytes : 0;
        otherBytes += known.dense ? 0 : bytes;
    }

    /**
     * Whether one node comes after another in a fixed order, by degree. Dense nodes come last, so that a hub need not
     * walk the relationships of each of its neighbours.
     */
    boolean isHeavier(long node, long than) {
        boolean dense = known(node).dense;
        if (dense != known(than).dense) {
            return dense;
        }
        long difference = degree(node) - degree(than);
        return difference == 0 ? node > than : difference > 0;
    }

    @Override
    public NeighbourList of(long node) {
        Known known = known(node);
        if (known.list == null) {
            buffer.clear();
            if (cursor.seek(node)) {
                for (relationships.start(cursor, selection); relationships.next(); ) {
                    // The buffer is copied, and may have grown by half.
                    charge(known, buffer.size() % 16 == 0 ? 16 * 3 * Long.BYTES : 0);
                    buffer.add(NeighbourList.entry(
                            node, relationships.source(), relationships.type(), relationships.target()));
                }
            }
            known.list = new NeighbourList(buffer.sortThis().toArray(), 0, buffer.size());
        }
        return known.list;
    }

    @Override
    public long degree(long node) {
        Known known = known(node);
        long degree = known.dense ? known.degree : of(node).size();
        largestDegree = Math.max(largestDegree, degree);
        return degree;
    }

    @Override
    public boolean isWorthReading(long node, long lookUps) {
        return known(node).list != null || degree(node) <= READS_PER_LOOK_UP * lookUps;
    }

    long largestDegree() {
        return largestDegree;
    }

    /** Called between two candidates, when no list is in use. */
    void trim() {
        others = new LongObjectHashMap<>();
        guard.release(otherBytes);
        otherBytes = 0;
        if (hubBytes > MOST_BYTES) {
            hubs.clear();
            guard.release(hubBytes);
            hubBytes = 0;
        }
    }

    @Override
    public void close() {
        guard.release(hubBytes + otherBytes);
        relationships.close();
        cursor.close();
    }
}
