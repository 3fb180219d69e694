package approx.delegate;

import approx.oracle.ApproxException;
import approx.oracle.TimeLimitException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Holds Neo4j to {@code timeLimitMs}, which no check of ours can do while the thread is inside a query. */
final class Deadline implements AutoCloseable {
    /** Time for a batch to end by itself, so that a count can still give its interval. */
    private static final long GRACE_MILLIS = 500;

    private final long limitMillis;
    private final Runnable endTransaction;
    private long startNanos = System.nanoTime();
    private @Nullable CompletableFuture<Boolean> alarm;
    private boolean inside;
    private boolean ended;

    /** @param limitMillis 0 for none */
    Deadline(long limitMillis, Runnable endTransaction) {
        this.limitMillis = limitMillis;
        this.endTransaction = endTransaction;
    }

    synchronized void restart() {
        close();
        startNanos = System.nanoTime();
    }

    /** Throws if the time has passed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The alarm has no result.
    synchronized void enter() {
        if (limitMillis == 0) {
            return;
        }
        long left = limitMillis - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
        if (left <= 0) {
            throw new TimeLimitException(limitMillis);
        }
        if (alarm == null) {
            long delay = Math.min(left, Long.MAX_VALUE - GRACE_MILLIS) + GRACE_MILLIS;
            CompletableFuture<Boolean> set = new CompletableFuture<>();
            alarm = set;
            set.completeOnTimeout(true, delay, TimeUnit.MILLISECONDS).thenAccept(rang -> ring(set));
        }
        inside = true;
    }

    /** The server reuses its transaction objects, so one is ended only while this call is known to be in it. */
    private synchronized void ring(CompletableFuture<Boolean> set) {
        if (inside && set == alarm) {
            ended = true;
            endTransaction.run();
        }
    }

    /** Throws if the transaction was ended. That is no {@link TimeLimitException}: nothing can be returned any more. */
    synchronized void leave() {
        inside = false;
        if (ended) {
            throw new ApproxException("Neo4j did not finish its part of the query within timeLimitMs (" + limitMillis
                    + "), so the transaction was ended. Raise the limit, or bound the query's paths.");
        }
    }

    @Override
    public synchronized void close() {
        CompletableFuture<Boolean> set = alarm;
        alarm = null;
        if (set != null) {
            set.complete(false);
        }
    }
}
