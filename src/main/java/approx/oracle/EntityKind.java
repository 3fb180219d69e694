package approx.oracle;

/** The two kinds of thing that have an id. */
public enum EntityKind {
    NODE,
    RELATIONSHIP
}
