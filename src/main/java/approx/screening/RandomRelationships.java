package approx.screening;

import approx.oracle.DegreeCeilings;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import org.jspecify.annotations.Nullable;

/**
 * The ends of random relationships, for one thread. Where relationship ids are too scattered to draw, it draws a node
 * and then one of its relationships, so that one between u and v has the chance (1/d(u) + 1/d(v)) / n.
 */
public final class RandomRelationships implements AutoCloseable {
    private final Graph graph;
    private final Selection selection;
    private final boolean byId;
    private final NodeCursor node;
    private final RelationshipCursor relationship;
    private final ExpandCursor relationships;
    private @Nullable DegreeCeilings ceilings;
    private long first;
    private long second;

    public RandomRelationships(Graph graph, Selection selection) {
        this.graph = graph;
        this.selection = selection;
        this.byId = graph.relationshipIdBound().isPresent();
        this.node = graph.nodeCursor();
        this.relationship = graph.relationshipCursor();
        this.relationships = graph.expandCursor();
    }

    /** The bound on the ids that {@link #moveTo} takes. */
    public static long idBound(Graph graph) {
        return graph.relationshipIdBound().orElse(graph.nodeIdBound());
    }

    /** False if the id leads to no selected relationship. */
    public boolean moveTo(long id, long bits) {
        if (byId) {
            if (!relationship.seek(id) || !selection.hasType(relationship.type())) {
                return false;
            }
            first = relationship.source();
            second = relationship.target();
            return true;
        }
        long degree = degree(id);
        if (degree == 0) {
            return false;
        }
        first = id;
        second = id;
        relationships.start(node, selection);
        for (long left = Mix.below(Mix.of(bits, 0), degree); left >= 0 && relationships.next(); left--) {
            second = relationships.other();
        }
        return true;
    }

    /** The source, or the node that was drawn. */
    public long first() {
        return first;
    }

    public long second() {
        return second;
    }

    boolean isDense(long id) {
        return node.seek(id) && node.isDense();
    }

    /** False only if the node has no more than so many relationships. It is cheaper than {@link #degree}. */
    boolean mayExceed(long id, long degree) {
        if (ceilings == null) {
            ceilings = graph.degreeCeilings();
        }
        return ceilings.of(id) > degree;
    }

    /** The selected relationships of any node; 0 for an unused id. */
    public long degree(long id) {
        return node.seek(id) ? node.degree(selection) : 0;
    }

    @Override
    public void close() {
        if (ceilings != null) {
            ceilings.close();
        }
        relationships.close();
        relationship.close();
        node.close();
    }
}
