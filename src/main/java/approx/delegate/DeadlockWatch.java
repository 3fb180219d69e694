package approx.delegate;

import approx.oracle.ApproxException;
import approx.store.CallerTransaction;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.exceptions.Status;

/**
 * Breaks a deadlock that Neo4j cannot see, since one of its waits is for no lock. A call waits for a plan that another
 * transaction compiles. That one waits behind a change of the schema, which waits for a lock of the call's transaction.
 * As in any deadlock, one transaction must end: ours, with the status on which drivers try again.
 */
final class DeadlockWatch {
    private static final long PERIOD_MILLIS = 500;

    /** Seen once, it may be a plan that is nearly done. */
    private static final int SIGHTINGS = 2;

    private final CallerTransaction transaction;
    private final Thread caller = Thread.currentThread();
    private @Nullable CompletableFuture<Boolean> alarm;
    private int sightings;
    private boolean ended;

    private DeadlockWatch(CallerTransaction transaction) {
        this.transaction = transaction;
    }

    static <T> T during(CallerTransaction transaction, Supplier<T> planning) {
        DeadlockWatch watch = new DeadlockWatch(transaction);
        watch.setAlarm();
        try {
            return planning.get();
        } finally {
            watch.stop();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The alarm has no result.
    private synchronized void setAlarm() {
        alarm = new CompletableFuture<>();
        alarm.thenRun(this::look);
        alarm.completeOnTimeout(true, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** The server reuses its transaction objects, so one is ended only while this call is known to be in it. */
    private synchronized void look() {
        if (alarm == null) {
            return;
        }
        sightings = awaitsAnothersPlan() && transaction.blocksASchemaChange() ? sightings + 1 : 0;
        if (sightings < SIGHTINGS) {
            setAlarm();
        } else {
            ended = true;
            transaction.endAsDeadlocked();
        }
    }

    /** Only the stack tells this wait from planning of its own, which may rightly take long. */
    private boolean awaitsAnothersPlan() {
        return Arrays.stream(caller.getStackTrace())
                .anyMatch(frame -> frame.getClassName().endsWith("QueryCache$BeingComputed")
                        && frame.getMethodName().equals("await"));
    }

    private synchronized void stop() {
        CompletableFuture<Boolean> set = alarm;
        alarm = null;
        if (set != null) {
            set.complete(false);
        }
        if (ended) {
            throw new DeadlockException();
        }
    }

    private static final class DeadlockException extends ApproxException implements Status.HasStatus {
        private static final long serialVersionUID = 1L;

        DeadlockException() {
            super("The transaction was ended to break a deadlock: a change of the schema waited for it, while it"
                    + " waited for a query plan that needs that change to end. Run the transaction again.");
        }

        @Override
        public Status status() {
            return Status.Transaction.DeadlockDetected;
        }
    }
}
