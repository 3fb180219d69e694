package approx.syntax.text;

/** The largest queries that are taken. They keep a query from exhausting the stack or the heap. */
public final class QueryLimits {
    /** Bytes of query text, in UTF-8. */
    public static final int TEXT_BYTES = 64 * 1024;

    /** Levels of brackets, subqueries, quantifiers and CASE expressions inside one another. */
    public static final int NESTING = 64;

    /** Variables, named or not, that are in scope at once. */
    public static final int VARIABLES = 256;

    /** Relationships in a path of variable length. */
    public static final int PATH_LENGTH = 32;

    /** Alternatives, once unions and variable lengths are written out. */
    public static final int BRANCHES = 4096;

    /** Atoms and terms in all. Lengths inside subqueries multiply, so the limit on branches does not bound them. */
    public static final long PARTS = 1_000_000;

    private QueryLimits() {}
}
