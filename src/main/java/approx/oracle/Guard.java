package approx.oracle;

import java.util.function.Supplier;

/** The limits on a call: whether it may go on, and the memory that it holds. */
public interface Guard {
    /** No limits. */
    Guard NONE = new Guard() {
        @Override
        public void check() {}

        @Override
        public void charge(long bytes) {}

        @Override
        public void release(long bytes) {}
    };

    /**
     * Throws if the call must stop. Cursors call it as they read; a loop that does not read calls it itself. It is
     * cheap enough for every turn of a loop.
     */
    void check();

    /** Charges heap to the transaction, and throws if that passes a limit. What is left is released with the call. */
    void charge(long bytes);

    /** The same for memory that only buys speed: false, with nothing charged, if it would pass a limit. */
    default boolean tryCharge(long bytes) {
        charge(bytes);
        return true;
    }

    void release(long bytes);

    /**
     * Starts a phase of the call. The calling thread asks for its words now and then, from within {@link #check}, and only
     * if the call takes long. So they may read that thread's counters, and must not read the graph.
     */
    default void report(Supplier<String> progress) {}

    /** Makes {@link #check} throw from now on. Any thread may call it. */
    default void cancel() {}
}
