package approx.oracle;

/** A reusable position on one node. */
public interface NodeCursor extends EntityCursor {
    /** The label may be {@link Graph#NO_TOKEN}, which no node has. */
    boolean hasLabel(int label);

    int[] labels();

    /** The number of selected relationships; a self-loop counts once. Walks them unless the node is dense. */
    long degree(Selection selection);

    /**
     * Whether the node has about {@link Graph#DENSE_DEGREE} relationships or more. It costs no read where the store
     * keeps such a node's degrees, and else at most that many.
     */
    boolean isDense();
}
