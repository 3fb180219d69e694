package approx.oracle;

/** A reusable walk over the relationships of one node. */
public interface ExpandCursor extends RelationshipData, AutoCloseable {
    /** Starts at the node that {@code origin}, a cursor of the same graph, stands on. It may move on afterwards. */
    void start(NodeCursor origin, Selection selection);

    boolean next();

    long relationship();

    /** The end that is not the origin, or the origin for a self-loop. */
    long other();

    @Override
    void close();
}
