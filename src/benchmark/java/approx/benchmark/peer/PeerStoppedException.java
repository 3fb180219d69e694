package approx.benchmark.peer;

/** A peer gave no answer, for want of time or memory. */
public final class PeerStoppedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean outOfMemory;

    PeerStoppedException(boolean outOfMemory) {
        this.outOfMemory = outOfMemory;
    }

    public boolean outOfMemory() {
        return outOfMemory;
    }
}
