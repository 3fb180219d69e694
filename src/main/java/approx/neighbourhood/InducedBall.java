package approx.neighbourhood;

import approx.oracle.Direction;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.BitSet;
import java.util.List;

/**
 * Reports each node of a ball, and each relationship between two of them, once.
 *
 * <p>A hub on the rim need not be walked in full. Its relationships to sparse nodes are seen from their ends. Those
 * among the dense nodes of the rim are all outgoing at one end and incoming at the other, so the direction with fewer
 * relationships is enough.
 */
final class InducedBall implements AutoCloseable {
    private final Selection both;
    private final Selection outgoing;
    private final Selection incoming;
    private final Ball ball;
    private final NodeCursor node;
    private final ExpandCursor expand;
    private final BitSet dense = new BitSet();

    InducedBall(Graph graph, List<String> relationshipTypes) {
        both = Selection.of(graph, relationshipTypes, Direction.BOTH);
        outgoing = Selection.of(graph, relationshipTypes, Direction.OUTGOING);
        incoming = outgoing.reverse();
        ball = new Ball(graph, both);
        node = graph.nodeCursor();
        expand = graph.expandCursor();
    }

    /** The nodes of the last walk. */
    Ball ball() {
        return ball;
    }

    /** False if the ball has more than {@code maxNodes} nodes, or the visitor ended the walk. */
    boolean walk(long[] centres, int radius, int maxNodes, Ball.Visitor visitor) {
        if (!ball.walk(centres, radius, maxNodes, visitor)) {
            return false;
        }
        dense.clear();
        long outgoingSurplus = 0;
        for (int index = 0; index < ball.size(); index++) {
            if (ball.distance(index) < radius || !node.seek(ball.node(index))) {
                continue;
            }
            if (!visitor.node(index, node)) {
                return false;
            }
            if (node.isDense()) {
                dense.set(index);
                outgoingSurplus += node.degree(outgoing) - node.degree(incoming);
            } else if (!reportFromSparse(index, visitor)) {
                return false;
            }
        }
        return reportAmongDense(outgoingSurplus <= 0 ? outgoing : incoming, visitor);
    }

    private boolean reportFromSparse(int index, Ball.Visitor visitor) {
        expand.start(node, both);
        while (expand.next()) {
            int other = ball.indexOf(expand.other());
            boolean unreported = other >= index || (other != Ball.ABSENT && dense.get(other));
            if (unreported && !visitor.relationship(index, other, expand)) {
                return false;
            }
        }
        return true;
    }

    private boolean reportAmongDense(Selection selection, Ball.Visitor visitor) {
        for (int index = dense.nextSetBit(0); index >= 0; index = dense.nextSetBit(index + 1)) {
            if (!node.seek(ball.node(index))) {
                continue;
            }
            expand.start(node, selection);
            while (expand.next()) {
                int other = ball.indexOf(expand.other());
                if (other != Ball.ABSENT && dense.get(other) && !visitor.relationship(index, other, expand)) {
                    return false;
                }
            }
        }
        return true;
    }

    @Override
    public void close() {
        expand.close();
        node.close();
        ball.close();
    }
}
