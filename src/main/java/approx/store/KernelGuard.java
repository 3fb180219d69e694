package approx.store;

import approx.oracle.Guard;
import approx.oracle.TimeLimitException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.memory.MemoryTracker;

/** Stops a call with its transaction or at its time limit, and charges its memory to the transaction. */
final class KernelGuard implements Guard {
    /** Reading the clock costs more than reading a cached record, so only one check in 64 does. */
    private static final int CHECK_MASK = 63;

    private final KernelTransaction transaction;
    private final MemoryTracker memory;
    private long limitMillis;
    private long startNanos;
    private long charged;
    private int checks;
    private volatile boolean cancelled;

    KernelGuard(KernelTransaction transaction, MemoryTracker memory) {
        this.transaction = transaction;
        this.memory = memory;
    }

    /** Starts the clock. 0 is no limit. */
    void limitTime(long millis) {
        limitMillis = millis;
        startNanos = millis == 0 ? 0 : System.nanoTime();
    }

    KernelGuard forWorker(MemoryTracker workerMemory) {
        KernelGuard worker = new KernelGuard(transaction, workerMemory);
        worker.limitMillis = limitMillis;
        worker.startNanos = startNanos;
        return worker;
    }

    @Override
    public void check() {
        if ((++checks & CHECK_MASK) == 0) {
            checkNow();
        }
    }

    private void checkNow() {
        if (transaction.isTerminated()) {
            transaction.assertOpen();
        }
        if (cancelled) {
            throw new CancellationException("Another thread of the call failed");
        }
        if (limitMillis > 0 && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) >= limitMillis) {
            throw new TimeLimitException(limitMillis);
        }
    }

    @Override
    public void charge(long bytes) {
        memory.allocateHeap(bytes);
        charged += bytes;
    }

    @Override
    public void release(long bytes) {
        long held = Math.min(bytes, charged);
        memory.releaseHeap(held);
        charged -= held;
    }

    @Override
    public void cancel() {
        cancelled = true;
    }

    void releaseAll() {
        if (charged > 0) {
            release(charged);
        }
    }
}
