package approx.oracle;

/** Upper bounds on nodes' degrees that cost less than a walk over their relationships. */
public interface DegreeCeilings extends AutoCloseable {
    long UNKNOWN = Long.MAX_VALUE;

    DegreeCeilings NONE = new DegreeCeilings() {
        @Override
        public long of(long node) {
            return UNKNOWN;
        }

        @Override
        public void close() {}
    };

    /** No fewer than the node's relationships of all types, or {@link #UNKNOWN}. Any id may be asked. */
    long of(long node);

    @Override
    void close();
}
