package approx.tester.evidence;

import approx.neighbourhood.Ball;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.Optional;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** Reads what lies around nodes, over all relationships. */
public final class NeighbourhoodReader implements AutoCloseable {
    /** A larger ball is not searched tuple by tuple: one scan is cheaper. */
    public static final int LARGEST_BALL = 10_000;

    private final Ball ball;
    private final NodeCursor node;
    private final ExpandCursor expand;

    public NeighbourhoodReader(Graph graph) {
        ball = new Ball(graph, Selection.ALL);
        node = graph.nodeCursor();
        expand = graph.expandCursor();
    }

    /** Whether there is such a node with the label, which may be {@link Graph#ANY}. */
    public boolean exists(long id, int label) {
        return node.seek(id) && (label == Graph.ANY || node.hasLabel(label));
    }

    public long degree(long id) {
        return node.seek(id) ? node.degree(Selection.ALL) : 0;
    }

    /** The other end of each relationship, up to a limit. */
    public long[] neighbours(long id, int limit) {
        LongArrayList others = new LongArrayList();
        if (node.seek(id)) {
            expand.start(node, Selection.ALL);
            while (others.size() < limit && expand.next()) {
                others.add(expand.other());
            }
        }
        return others.toArray();
    }

    public LongSet ball(long[] centres, int radius) {
        ball.walk(centres, radius, Integer.MAX_VALUE);
        return LongHashSet.newSetWith(ball.nodes());
    }

    /** The ball, unless it has more than {@link #LARGEST_BALL} nodes. */
    public Optional<LongSet> smallBall(long[] centres, int radius) {
        return ball.walk(centres, radius, LARGEST_BALL)
                ? Optional.of(LongHashSet.newSetWith(ball.nodes()))
                : Optional.empty();
    }

    @Override
    public void close() {
        ball.close();
        expand.close();
        node.close();
    }
}
