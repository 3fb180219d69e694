package approx.procedure;

import approx.call.Caches;
import approx.call.Call;
import approx.call.Config;
import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.CypherExecutor;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.ReadSet;
import approx.store.BatchCommits;
import approx.store.CallerTransaction;
import approx.store.KernelGraph;
import approx.store.StoreState;
import approx.store.Transactions;
import approx.store.WriteWatch;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** One call's hold on the database. Closing it closes every cursor and releases all memory that the call took. */
final class Invocation implements AutoCloseable {
    static final Caches CACHES = new Caches();

    private final GraphDatabaseAPI database;
    private final KernelTransaction transaction;
    private final Config config;
    private final KernelGraph graph;
    private final CypherExecutor executor;
    private @Nullable WriteWatch watch;

    Invocation(GraphDatabaseAPI database, KernelTransaction transaction, Config config) {
        this(database, transaction, config, new KernelGraph(database, transaction));
    }

    Invocation(GraphDatabaseAPI database, KernelTransaction transaction, Config config, KernelGraph graph) {
        this.database = database;
        this.transaction = transaction;
        this.config = config;
        this.graph = graph;
        graph.reportAs(config.operation().toString());
        this.executor =
                new CypherExecutor(new CallerTransaction(database, transaction), graph.guard(), config.timeLimitMs());
        restartClock();
    }

    void restartClock() {
        graph.limitTime(config.timeLimitMs());
        executor.restartClock();
    }

    /** The whole graph, hubs included. */
    Graph graph() {
        return graph;
    }

    /** For a query that only our own engine may evaluate. */
    Call call(@Nullable String query) {
        return new Call(graph, Arguments.query(query), config, context());
    }

    Evaluation evaluation(@Nullable String query) {
        return request().evaluation(Arguments.query(query));
    }

    Request request() {
        return new Request(graph, config, context(), executor);
    }

    private Call.Context context() {
        StoreState state = new StoreState.Reader(database, transaction).readWithLog();
        return new Call.Context(CACHES, state, Transactions.statementClock(transaction));
    }

    /** Whether {@link #graph} shows none of the writes that the transaction makes during the call. */
    boolean hidesLaterWrites() {
        return graph.hidesLaterWrites();
    }

    BatchCommits batchCommits() {
        return new BatchCommits(database, transaction);
    }

    /** Watches the transaction's writes from now until this is closed. */
    WriteWatch watchWrites(ReadSet reads) {
        watch = new WriteWatch(database, transaction, graph, reads);
        return watch;
    }

    /** Computes a result, and closes. */
    <T> T compute(Function<Invocation, T> work) {
        try (Invocation self = this) {
            return work.apply(self);
        }
    }

    /** A lazy result, which closes this when the server closes it: at its end, under LIMIT, or after an error. */
    <T> Stream<T> stream(Function<Invocation, Stream<T>> work) {
        return keptOpen(work).onClose(this::close);
    }

    /** Computes something that goes on using this, and closes only if that fails. */
    <T> T keptOpen(Function<Invocation, T> work) {
        try {
            return work.apply(this);
        } catch (RuntimeException | Error failure) {
            close();
            throw failure;
        }
    }

    /** Puts words to the errors that the user can act on but that are not ours to throw. */
    static <T> T explained(Supplier<T> work) {
        try {
            return work.get();
        } catch (LinkageError missing) {
            throw new ApproxException("This release of approx does not support this version of Neo4j, which lacks or"
                    + " has changed: " + missing.getMessage() + ". Install a release that lists this version.");
        } catch (StackOverflowError tooDeep) {
            throw new ApproxException("The query is too deeply nested for this server's thread stack. Simplify it.");
        }
    }

    @Override
    public void close() {
        try (executor) {
            if (watch != null) {
                watch.close();
            }
        } finally {
            graph.close();
        }
    }
}
