package approx.aggregate.statistic;

import approx.oracle.Guard;

/** The heap that one sample holds. It is charged to the transaction, and given back before Neo4j takes over. */
public final class Memory implements AutoCloseable {
    /** A sample of more is of groups so small that it would come close to reading everything. */
    private static final long MOST_BYTES = 96L << 20;

    private final Guard guard;
    private long held;

    public Memory(Guard guard) {
        this.guard = guard;
    }

    public void charge(long bytes) {
        if (held + bytes > MOST_BYTES) {
            throw new NotEstimableException("a sample would have to keep too many groups or values");
        }
        guard.charge(bytes);
        held += bytes;
    }

    @Override
    public void close() {
        guard.release(held);
        held = 0;
    }
}
