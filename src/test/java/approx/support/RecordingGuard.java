package approx.support;

import approx.oracle.Guard;

/** Keeps account of checks and memory, and stops the call at a given check as a terminated transaction does. */
public final class RecordingGuard implements Guard {
    /** Thrown by the check that stops the call. */
    public static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private long checksLeft = Long.MAX_VALUE;
    private long held;
    private long peak;

    public RecordingGuard stopAfter(long checks) {
        checksLeft = checks;
        return this;
    }

    public long held() {
        return held;
    }

    public long peak() {
        return peak;
    }

    @Override
    public void check() {
        if (checksLeft-- <= 0) {
            throw new Stopped();
        }
    }

    @Override
    public void charge(long bytes) {
        held += bytes;
        peak = Math.max(peak, held);
    }

    @Override
    public void release(long bytes) {
        held -= bytes;
    }
}
