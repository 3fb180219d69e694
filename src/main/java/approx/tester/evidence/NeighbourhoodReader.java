package approx.tester.evidence;

import approx.neighbourhood.Ball;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.Optional;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** Reads what lies around nodes, over all relationships. */
public final class NeighbourhoodReader implements AutoCloseable {
    /** A larger ball is not searched tuple by tuple: one scan is cheaper. */
    public static final int LARGEST_BALL = 10_000;

    private final Ball ball;
    private final NodeCursor node;

    public NeighbourhoodReader(Graph graph) {
        ball = new Ball(graph, Selection.ALL);
        node = graph.nodeCursor();
    }

    /** Whether there is such a node with the label, which may be {@link Graph#ANY}. */
    public boolean exists(long id, int label) {
        return node.seek(id) && (label == Graph.ANY || node.hasLabel(label));
    }

    public long degree(long id) {
        return node.seek(id) ? node.degree(Selection.ALL) : 0;
    }

    public LongSet ball(long[] centres, int radius) {
        ball.walk(centres, radius, Integer.MAX_VALUE);
        return LongHashSet.newSetWith(ball.nodes());
    }

    /** The ball, unless it has more than {@link #LARGEST_BALL} nodes. */
    public Optional<LongSet> smallBall(long[] centres, int radius) {
        return walk(centres, radius, LARGEST_BALL);
    }

    /** All nodes that are connected to the centres, unless they are more than {@code most}. */
    public Optional<LongSet> components(long[] centres, int most) {
        return walk(centres, most, most);
    }

    private Optional<LongSet> walk(long[] centres, int radius, int most) {
        return ball.walk(centres, radius, most) ? Optional.of(LongHashSet.newSetWith(ball.nodes())) : Optional.empty();
    }

    @Override
    public void close() {
        ball.close();
        node.close();
    }
}
