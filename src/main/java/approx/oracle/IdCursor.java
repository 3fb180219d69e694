package approx.oracle;

/** Ids from an index, each once, in no promised order. */
public interface IdCursor extends AutoCloseable {
    long END = -1;

    static IdCursor of(long... ids) {
        return new IdCursor() {
            private int index;

            @Override
            public long next() {
                return index < ids.length ? ids[index++] : END;
            }

            @Override
            public void close() {}
        };
    }

    /** The next id, or {@link #END}. */
    long next();

    @Override
    void close();
}
