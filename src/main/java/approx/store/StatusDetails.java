package approx.store;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.neo4j.kernel.api.KernelTransaction;

/** Shows a call's progress in {@code SHOW TRANSACTIONS}. A call that ends within one interval never writes any. */
final class StatusDetails {
    private static final long INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final KernelTransaction transaction;
    private String call = "approx";
    private Supplier<String> progress = () -> "running";
    private long dueNanos = System.nanoTime() + INTERVAL_NANOS;
    private boolean shown;

    StatusDetails(KernelTransaction transaction) {
        this.transaction = transaction;
    }

    void name(String procedure) {
        call = procedure;
    }

    void follow(Supplier<String> phase) {
        progress = phase;
    }

    void showIfDue(long nowNanos) {
        if (nowNanos - dueNanos >= 0) {
            dueNanos = nowNanos + INTERVAL_NANOS;
            shown = true;
            transaction.setStatusDetails(call + ": " + progress.get());
        }
    }

    /** The transaction may go on with other statements. */
    void clear() {
        if (shown && transaction.isOpen() && !transaction.isTerminated()) {
            transaction.setStatusDetails("");
        }
    }
}
