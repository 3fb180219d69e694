package approx.oracle;

/** What a graph can tell about its nodes with {@link Graph#DENSE_DEGREE} relationships or more. */
public enum DenseNodes {
    /** There are none. */
    NONE,
    /** A node's own record says whether it is one. */
    FLAGGED,
    /** Only a walk over a node's relationships shows it. */
    WALKED
}
