package approx.store;

import approx.oracle.Guard;
import approx.oracle.TimeLimitException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.memory.MemoryLimitExceededException;
import org.neo4j.memory.MemoryTracker;

/** Stops a call with its transaction or at its time limit, and charges its memory to the transaction. */
final class KernelGuard implements Guard {
    /** Reading the clock costs more than reading a cached record, so only one check in 64 does. */
    private static final int CHECK_MASK = 63;

    private final KernelTransaction transaction;
    private final MemoryTracker memory;

    /** Null in a worker. */
    private final @Nullable StatusDetails status;

    private long limitMillis;
    private long startNanos;
    private long charged;
    private int checks;
    private volatile boolean cancelled;

    KernelGuard(KernelTransaction transaction, MemoryTracker memory) {
        this(transaction, memory, new StatusDetails(transaction));
    }

    private KernelGuard(KernelTransaction transaction, MemoryTracker memory, @Nullable StatusDetails status) {
        this.status = status;
        this.transaction = transaction;
        this.memory = memory;
    }

    /** Starts the clock. 0 is no limit. */
    void limitTime(long millis) {
        // A worker that met the last limit has cancelled the call, which may now go on with what it has.
        cancelled = false;
        limitMillis = millis;
        startNanos = millis == 0 ? 0 : System.nanoTime();
    }

    KernelGuard forWorker(MemoryTracker workerMemory) {
        KernelGuard worker = new KernelGuard(transaction, workerMemory, null);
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
        long now = System.nanoTime();
        if (limitMillis > 0 && TimeUnit.NANOSECONDS.toMillis(now - startNanos) >= limitMillis) {
            throw new TimeLimitException(limitMillis);
        }
        if (status != null) {
            status.showIfDue(now);
        }
    }

    void reportAs(String procedure) {
        if (status != null) {
            status.name(procedure);
        }
    }

    @Override
    public void report(Supplier<String> progress) {
        if (status != null) {
            status.follow(progress);
            status.showIfDue(System.nanoTime());
        }
    }

    @Override
    public void charge(long bytes) {
        memory.allocateHeap(bytes);
        charged += bytes;
    }

    @Override
    public boolean tryCharge(long bytes) {
        try {
            charge(bytes);
            return true;
        } catch (MemoryLimitExceededException tooMuch) {
            return false;
        }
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

    void close() {
        if (status != null) {
            status.clear();
        }
        if (charged > 0) {
            release(charged);
        }
    }
}
