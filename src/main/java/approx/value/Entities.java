package approx.value;

import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import org.jspecify.annotations.Nullable;

/** How an operator reads the nodes and relationships among its arguments. A cursor is valid until the next call. */
public interface Entities {
    Graph graph();

    /** A cursor on the node, or null if it is gone. */
    @Nullable
    NodeCursor node(long id);

    @Nullable
    RelationshipCursor relationship(long id);
}
