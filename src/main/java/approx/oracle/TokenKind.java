package approx.oracle;

/** The three kinds of name that a graph numbers. */
public enum TokenKind {
    LABEL,
    RELATIONSHIP_TYPE,
    PROPERTY_KEY
}
