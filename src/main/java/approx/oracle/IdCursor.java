package approx.oracle;

/** Ids, as from an index: in no promised order, and each once unless their source says otherwise. */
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

    /** All ids from 0 up to a bound, used or not. */
    static IdCursor below(long bound) {
        return new IdCursor() {
            private long id;

            @Override
            public long next() {
                return id < bound ? id++ : END;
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
