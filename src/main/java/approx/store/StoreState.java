package approx.store;

import java.util.UUID;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * Which graph a call sees. Two calls with equal, {@link #settled} states read the same data, so one may reuse what the
 * other found. It refers to no transaction or database, so a cache keeps neither alive.
 *
 * @param instance tells apart two starts of a database: a restored copy repeats its id and its transaction ids
 * @param transaction the transaction to which the state is private, or {@link #SHARED}
 * @param revision counts the transaction's own writes
 * @param log unknown if the transaction has writes of its own
 * @param settled false while a commit is being applied, or if the own writes cannot be counted
 */
public record StoreState(
        UUID database,
        int instance,
        String user,
        long lastCommit,
        long transaction,
        long revision,
        LogOffset log,
        boolean settled) {
    private static final long SHARED = -1;

    /** The same for all states of one running database. */
    public StoreState databaseAlone() {
        return new StoreState(database, instance, "", 0, SHARED, 0, LogOffset.UNKNOWN, false);
    }

    /** Reads the states of one transaction. */
    public static final class Reader {
        private final KernelTransaction transaction;
        private final TransactionIdStore commits;
        private final boolean hasRoles;

        public Reader(GraphDatabaseAPI database, KernelTransaction transaction) {
            this.transaction = transaction;
            this.commits = database.getDependencyResolver().resolveDependency(TransactionIdStore.class);
            this.hasRoles = Rights.hasRoles(database);
        }

        public StoreState read() {
            return read(LogOffset.UNKNOWN);
        }

        /** The same with the place in the log, which is too slow to look up for each row of {@code approx.member}. */
        public StoreState readWithLog() {
            return read(
                    transaction.dataRead().transactionStateHasChanges()
                            ? LogOffset.UNKNOWN
                            : Bridges.lastClosedOffset(commits));
        }

        private StoreState read(LogOffset log) {
            long lastClosed = Bridges.lastClosed(commits);
            long lastCommit = commits.getLastCommittedTransactionId();
            boolean writes = transaction.dataRead().transactionStateHasChanges();
            long revision = writes && transaction instanceof TxStateHolder holder
                    ? holder.txState().getDataRevision()
                    : -1;
            // Privileges change without a commit in this database, so where roles exist nothing outlives a transaction.
            boolean shared = !writes && !hasRoles && Rights.seesEverything(transaction.securityContext());
            return new StoreState(
                    transaction.getDatabaseId(),
                    System.identityHashCode(commits),
                    transaction.securityContext().subject().executingUser(),
                    lastCommit,
                    shared ? SHARED : transaction.getTransactionSequenceNumber(),
                    revision,
                    log,
                    lastClosed == lastCommit && (!writes || revision >= 0));
        }
    }
}
