package approx.neighbourhood;

import approx.oracle.ApproxException;
import approx.oracle.Guard;

/** The work and memory of one canonical form. Graphs built to defeat colour refinement are refused at a limit. */
final class SearchBudget implements AutoCloseable {
    private static final long MAX_STEPS = 400_000_000;
    private static final long MAX_BYTES = 192L << 20;

    private final Guard guard;
    private final MemoryReservation memory;
    private long steps;
    private long bytes;

    SearchBudget(Guard guard) {
        this.guard = guard;
        this.memory = new MemoryReservation(guard);
    }

    void spend(long more) {
        guard.check();
        steps += more;
        if (steps > MAX_STEPS) {
            throw tooRegular();
        }
    }

    void hold(long more) {
        bytes += more;
        if (bytes > MAX_BYTES) {
            throw tooRegular();
        }
        memory.cover(bytes);
    }

    void drop(long fewer) {
        bytes -= fewer;
    }

    private static ApproxException tooRegular() {
        return new ApproxException("This neighbourhood is so large and regular that finding its type would take too"
                + " long. Use a smaller radius, or fewer relationshipTypes.");
    }

    @Override
    public void close() {
        memory.close();
    }
}
