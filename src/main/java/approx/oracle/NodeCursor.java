package approx.oracle;

/** A reusable position on one node. */
public interface NodeCursor extends EntityCursor {
    /** The label may be {@link Graph#NO_TOKEN}, which no node has. */
    boolean hasLabel(int label);

    int[] labels();

    /** The number of selected relationships; a self-loop counts once. Walks them unless the node is dense. */
    long degree(Selection selection);

    /**
     * Whether the node has so many relationships, about {@link Graph#DENSE_DEGREE} or more, that the store keeps its
     * degrees. Costs no further read.
     */
    boolean isDense();
}
