package approx.oracle;

/** Ids from an index, each once, in no promised order. */
public interface IdCursor extends AutoCloseable {
    long END = -1;

    /** The next id, or {@link #END}. */
    long next();

    @Override
    void close();
}
