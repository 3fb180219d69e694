package approx.neighbourhood;

import approx.oracle.Guard;

/** The memory charged for a buffer that is reused: the most that it has ever held. */
final class MemoryReservation implements AutoCloseable {
    private static final long GRAIN = 4096;

    private final Guard guard;
    private long charged;

    MemoryReservation(Guard guard) {
        this.guard = guard;
    }

    void cover(long bytes) {
        if (bytes > charged) {
            long more = bytes - charged + GRAIN;
            guard.charge(more);
            charged += more;
        }
    }

    @Override
    public void close() {
        guard.release(charged);
        charged = 0;
    }
}
