package approx.intersect;

import approx.oracle.Direction;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.Objects;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** One thread's lists, read from the store as they are needed. Those of hubs are kept from one candidate to the next. */
final class StoredNeighbours implements NeighbourLists, AutoCloseable {
    /** A look from the other side reads a node and its few relationships. */
    private static final int READS_PER_LOOK_UP = 8;

    private static final long MOST_BYTES = 8L << 20;
    private static final int BYTES_PER_NODE = 256;
    private static final int CHARGED_TOGETHER = 16;

    /** Clearing a table that once held more would slow every later candidate. */
    private static final int FEW_NODES = 64;

    private final Guard guard;
    private final Selection selection;
    private final Selection outgoing;
    private final Selection incoming;
    private final NodeCursor cursor;
    private final ExpandCursor relationships;
    private final LongArrayList buffer = new LongArrayList();
    private final LongObjectHashMap<Known> hubs = new LongObjectHashMap<>();
    private LongObjectHashMap<Known> others = new LongObjectHashMap<>();
    private long hubBytes;
    private long otherBytes;
    private long largestDegree;
    private int othersHeld;
    private long lightest = -1;
    private boolean lightestIsDense;
    private long lightestDegree;
    private NeighbourList ofLightest = new NeighbourList(new long[0], 0, 0);

    private static final class Known {
        boolean dense;
        long degree = -1;

        @Nullable
        NeighbourList list;

        /** Only of a dense node, whose relationships the store keeps apart by direction. */
        long outDegree = -1;

        @Nullable
        NeighbourList leaving;

        @Nullable
        NeighbourList arriving;
    }

    StoredNeighbours(Graph graph, Selection selection) {
        this.guard = graph.guard();
        this.selection = selection;
        this.outgoing = selection.towards(Direction.OUTGOING);
        this.incoming = outgoing.reverse();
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
            othersHeld++;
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
     * Whether a node comes after the one that it started at, in a fixed order, by degree. Dense nodes come last, so that a hub need not
     * walk the relationships of each of its neighbours.
     */
    boolean isHeavier(long node) {
        boolean dense = known(node).dense;
        if (dense != lightestIsDense) {
            return dense;
        }
        long difference = degree(node) - lightestDegree;
        return difference == 0 ? node > lightest : difference > 0;
    }

    @Override
    public NeighbourList of(long node) {
        return node == lightest ? ofLightest : list(node, known(node));
    }

    private NeighbourList list(long node, Known known) {
        if (known.list == null) {
            known.list = read(node, known, selection);
        }
        return known.list;
    }

    private NeighbourList read(long node, Known known, Selection which) {
        buffer.clear();
        if (cursor.seek(node)) {
            for (relationships.start(cursor, which); relationships.next(); ) {
                // The buffer is copied, and may have grown by half.
                if (buffer.size() % CHARGED_TOGETHER == CHARGED_TOGETHER - 1) {
                    charge(known, CHARGED_TOGETHER * 3L * Long.BYTES);
                }
                buffer.add(NeighbourList.entry(
                        node, relationships.source(), relationships.type(), relationships.target()));
            }
        }
        return new NeighbourList(buffer.sortThis().toArray(), 0, buffer.size());
    }

    /** Between two hubs it reads each direction from its shorter side: a hub's relationships mostly point one way. */
    @Override
    public int between(long node, long other, Selection wanted) {
        if (node == lightest || other == lightest || !known(node).dense || !known(other).dense) {
            return NeighbourLists.super.between(node, other, wanted);
        }
        NeighbourList atHand = known(other).list;
        if (atHand != null) {
            return atHand.count(node, wanted.reverse());
        }
        // A self-loop runs in either direction, and counts once.
        return node == other
                ? fromTo(node, node, wanted.towards(Direction.BOTH))
                : fromTo(node, other, wanted) + fromTo(other, node, wanted.reverse());
    }

    /** @param wanted as seen from the source */
    private int fromTo(long source, long target, Selection wanted) {
        if (wanted.direction() == Direction.INCOMING) {
            return 0;
        }
        Known from = known(source);
        Known to = known(target);
        if (from.leaving == null && to.arriving == null) {
            if (outDegree(source, from) <= to.degree - outDegree(target, to)) {
                from.leaving = read(source, from, outgoing);
            } else {
                to.arriving = read(target, to, incoming);
            }
        }
        return from.leaving != null
                ? from.leaving.count(target, wanted)
                : Objects.requireNonNull(to.arriving).count(source, wanted.reverse());
    }

    private long outDegree(long node, Known known) {
        if (known.outDegree < 0) {
            known.outDegree = cursor.seek(node) ? cursor.degree(outgoing) : 0;
        }
        return known.outDegree;
    }

    @Override
    public long degree(long node) {
        if (node == lightest) {
            return ofLightest.size();
        }
        Known known = known(node);
        long degree = known.dense ? known.degree : list(node, known).size();
        largestDegree = Math.max(largestDegree, degree);
        return degree;
    }

    @Override
    public boolean isWorthReading(long node, long lookUps) {
        return node == lightest || known(node).list != null || degree(node) <= READS_PER_LOOK_UP * lookUps;
    }

    long largestDegree() {
        return largestDegree;
    }

    /**
     * Starts on the matches whose lightest node is this one. Its list then has no lighter neighbour.
     *
     * @return about the reads that this takes, whatever is at hand
     */
    long startAt(long node) {
        others.clear();
        guard.release(otherBytes);
        otherBytes = 0;
        if (hubBytes > MOST_BYTES) {
            hubs.clear();
            guard.release(hubBytes);
            hubBytes = 0;
        }
        if (othersHeld > FEW_NODES) {
            others = new LongObjectHashMap<>();
        }
        othersHeld = 0;
        lightest = -1;
        NeighbourList all = of(node);
        lightestIsDense = known(node).dense;
        lightestDegree = degree(node);
        lightest = node;
        long[] kept = new long[all.size()];
        int size = 0;
        for (long entry : all.entries()) {
            long other = NeighbourList.other(entry);
            if (other == node || isHeavier(other)) {
                kept[size++] = entry;
            }
        }
        ofLightest = new NeighbourList(kept, 0, size);
        return 1 + (long) all.size() * (lightestIsDense ? 2 : READS_PER_LOOK_UP);
    }

    @Override
    public void close() {
        guard.release(hubBytes + otherBytes);
        relationships.close();
        cursor.close();
    }
}
