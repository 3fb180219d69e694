package approx.execute;

import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Spreads numbered tasks over the calling thread and some of a pool that all calls share. The caller always works too,
 * so a busy pool slows a call down and never blocks it.
 *
 * @param <W> what one thread needs to run a task, such as a matcher on its fork of the graph
 */
public final class Workers<W extends AutoCloseable> implements AutoCloseable {
    /** The name of the pool's threads, which end after a few idle seconds. */
    public static final String THREAD_NAME = "approx-worker";

    /** The threads of a call on a store that is larger than the page cache. */
    public static final int READS_IN_FLIGHT = 16;

    private static final ExecutorService POOL = pool(Runtime.getRuntime().availableProcessors());
    private static final ExecutorService DISK_POOL =
            pool(Runtime.getRuntime().availableProcessors() + 2 * READS_IN_FLIGHT);

    private final Graph graph;
    private final boolean onDisk;
    private final Function<Graph, W> perThread;
    private final List<Helper<W>> helpers = new ArrayList<>();
    private int concurrency;
    private @Nullable W own;

    /** One piece of work. Its result must not depend on the worker that runs it. */
    @FunctionalInterface
    public interface Task<W, R> {
        R run(W worker, int index);
    }

    private record Helper<W>(Graph fork, W worker) {}

    public Workers(Graph graph, int concurrency, Function<Graph, W> perThread) {
        this.graph = graph;
        this.onDisk = concurrency > 1 && graph.exceedsCache();
        this.concurrency = Math.min(
                concurrency,
                Math.max(onDisk ? READS_IN_FLIGHT : 1, Runtime.getRuntime().availableProcessors() + 1));
        this.perThread = perThread;
    }

    private static ExecutorService pool(int threads) {
        return new ThreadPoolExecutor(0, threads, 2, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
            Thread thread = new Thread(task, THREAD_NAME);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Whether even a few reads are worth spreading. */
    public boolean waitsForTheDisk() {
        return onDisk;
    }

    /** The calling thread's worker. */
    public W own() {
        if (own == null) {
            own = perThread.apply(graph);
        }
        return own;
    }

    /** The results in the order of the tasks. It returns or throws only when every thread has stopped. */
    public <R> List<R> map(int tasks, Task<W, R> task) {
        hire(Math.min(concurrency, tasks) - 1);
        W caller = own();
        Round<R> round = new Round<>(tasks, task);
        Semaphore finished = new Semaphore(0);
        int started = 0;
        for (Helper<W> helper : helpers.subList(0, Math.min(helpers.size(), Math.max(tasks - 1, 0)))) {
            try {
                (onDisk ? DISK_POOL : POOL).execute(() -> {
                    round.work(helper.worker());
                    finished.release();
                });
                started++;
            } catch (RejectedExecutionException busy) {
                break;
            }
        }
        round.work(caller);
        finished.acquireUninterruptibly(started);
        return round.results();
    }

    /** The same on the calling thread alone, for work too small to share. */
    public <R> List<R> mapHere(int tasks, Task<W, R> task) {
        return IntStream.range(0, tasks)
                .mapToObj(index -> task.run(own(), index))
                .toList();
    }

    private void hire(int wanted) {
        while (helpers.size() < wanted) {
            Optional<Graph> fork = graph.fork();
            if (fork.isEmpty()) {
                concurrency = 1;
                return;
            }
            boolean hired = false;
            try {
                hired = helpers.add(new Helper<>(fork.get(), perThread.apply(fork.get())));
            } finally {
                if (!hired) {
                    fork.get().close();
                }
            }
        }
    }

    private final class Round<R> {
        private final Task<W, R> task;
        private final AtomicReferenceArray<R> results;
        private final AtomicInteger next = new AtomicInteger();
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Round(int tasks, Task<W, R> task) {
            this.task = task;
            this.results = new AtomicReferenceArray<>(tasks);
        }

        void work(W worker) {
            try {
                for (int i = next.getAndIncrement();
                        i < results.length() && failure.get() == null;
                        i = next.getAndIncrement()) {
                    results.set(i, task.run(worker, i));
                }
            } catch (RuntimeException | Error thrown) {
                if (failure.compareAndSet(null, thrown)) {
                    helpers.forEach(helper -> helper.fork().guard().cancel());
                    graph.guard().cancel();
                }
            }
        }

        List<R> results() {
            Throwable thrown = failure.get();
            if (thrown instanceof Error error) {
                throw error;
            }
            if (thrown instanceof RuntimeException exception) {
                throw exception;
            }
            List<R> ordered = new ArrayList<>(results.length());
            for (int i = 0; i < results.length(); i++) {
                ordered.add(results.get(i));
            }
            return ordered;
        }
    }

    @Override
    public void close() {
        try {
            if (own != null) {
                own.close();
            }
            for (Helper<W> helper : helpers) {
                helper.worker().close();
            }
        } catch (Exception failed) {
            throw new IllegalStateException("A worker did not close", failed);
        } finally {
            helpers.forEach(helper -> helper.fork().close());
            helpers.clear();
            own = null;
        }
    }
}
