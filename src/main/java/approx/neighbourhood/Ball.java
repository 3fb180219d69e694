package approx.neighbourhood;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/**
 * A reusable breadth-first walk, for one thread. After a walk it holds the nodes within a radius of some centres,
 * numbered from 0 in order of distance. It reads no relationship of a node on the rim.
 */
public final class Ball implements AutoCloseable {
    /** The index of a node that is not in the ball. */
    public static final int ABSENT = -1;

    private static final int BYTES_PER_NODE = 64;

    /** Clearing a map costs its capacity, so one that has grown past this is replaced. */
    private static final int LARGEST_REUSED_MAP = 256;

    /** Is told what a walk reads, and ends it by returning false. */
    interface Visitor {
        boolean node(int index, NodeCursor cursor);

        /** The cursor stands on a relationship between the nodes with these indexes; it started at the first. */
        boolean relationship(int origin, int other, ExpandCursor cursor);
    }

    private static final Visitor NOBODY = new Visitor() {
        @Override
        public boolean node(int index, NodeCursor cursor) {
            return true;
        }

        @Override
        public boolean relationship(int origin, int other, ExpandCursor cursor) {
            return true;
        }
    };

    private final Selection selection;
    private final NodeCursor node;
    private final ExpandCursor expand;
    private final MemoryReservation memory;
    private final LongArrayList ids = new LongArrayList();
    private final IntArrayList distances = new IntArrayList();
    private LongIntHashMap indexes = new LongIntHashMap();

    public Ball(Graph graph, Selection selection) {
        this.selection = selection;
        this.node = graph.nodeCursor();
        this.expand = graph.expandCursor();
        this.memory = new MemoryReservation(graph.guard());
    }

    /**
     * Replaces the content by the ball around the centres. Those that are no nodes are left out.
     *
     * @return false if the ball has more than {@code maxNodes} nodes; it then holds that many of the nearest
     */
    public boolean walk(long[] centres, int radius, int maxNodes) {
        return walk(centres, radius, maxNodes, NOBODY);
    }

    /** Also reports each node inside the rim, and each of their relationships from its end with the lower index. */
    boolean walk(long[] centres, int radius, int maxNodes, Visitor visitor) {
        clear();
        for (long centre : centres) {
            if (!contains(centre) && node.seek(centre) && add(centre, 0, maxNodes) == ABSENT) {
                return false;
            }
        }
        for (int index = 0; index < size() && distance(index) < radius; index++) {
            if (node.seek(node(index)) && !(visitor.node(index, node) && spread(index, maxNodes, visitor))) {
                return false;
            }
        }
        return true;
    }

    private boolean spread(int index, int maxNodes, Visitor visitor) {
        expand.start(node, selection);
        while (expand.next()) {
            int other = indexOf(expand.other());
            if (other == ABSENT) {
                other = add(expand.other(), distance(index) + 1, maxNodes);
            }
            if (other == ABSENT || (other >= index && !visitor.relationship(index, other, expand))) {
                return false;
            }
        }
        return true;
    }

    private void clear() {
        if (size() > LARGEST_REUSED_MAP) {
            indexes = new LongIntHashMap();
        } else {
            indexes.clear();
        }
        // Unlike clear(), this does not wipe the spare capacity.
        while (!ids.isEmpty()) {
            distances.removeAtIndex(size() - 1);
            ids.removeAtIndex(size() - 1);
        }
    }

    private int add(long id, int distance, int maxNodes) {
        int index = size();
        if (index >= maxNodes) {
            return ABSENT;
        }
        memory.cover((index + 1L) * BYTES_PER_NODE);
        ids.add(id);
        distances.add(distance);
        indexes.put(id, index);
        return index;
    }

    public int size() {
        return ids.size();
    }

    public long node(int index) {
        return ids.get(index);
    }

    /** The distance from the nearest centre to the node with this index. */
    public int distance(int index) {
        return distances.get(index);
    }

    public int indexOf(long id) {
        return indexes.getIfAbsent(id, ABSENT);
    }

    public boolean contains(long id) {
        return indexes.containsKey(id);
    }

    /** The ids, nearest first, in a new array. */
    public long[] nodes() {
        return ids.toArray();
    }

    @Override
    public void close() {
        expand.close();
        node.close();
        memory.close();
    }
}
