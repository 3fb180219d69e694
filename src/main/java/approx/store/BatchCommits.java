package approx.store;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.api.KernelStatement;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * Tells when the statement's own {@code IN TRANSACTIONS} may have committed behind a stream. Nothing hides a commit, and
 * nothing shows what it changed, so all that is left is to warn.
 */
public final class BatchCommits {
    private static final Pattern IN_TRANSACTIONS =
            Pattern.compile("\\bIN\\s+((\\S+\\s+)?CONCURRENT\\s+)?TRANSACTIONS\\b", Pattern.CASE_INSENSITIVE);
    private static final String WARNING = "Batches of IN TRANSACTIONS were committed while the stream ran. If they"
            + " change what its query reads, rows may be lost or added. Collect the rows before you write:"
            + WriteWatch.COLLECT_FIRST;

    /** Null if the statement has no batches. */
    private final @Nullable TransactionIdStore commits;

    private final long lastBefore;

    public BatchCommits(GraphDatabaseAPI database, KernelTransaction transaction) {
        commits = hasBatches(transaction)
                ? database.getDependencyResolver().resolveDependency(TransactionIdStore.class)
                : null;
        lastBefore = commits == null ? 0 : commits.getLastCommittedTransactionId();
    }

    private static boolean hasBatches(KernelTransaction transaction) {
        try (Statement statement = transaction.acquireStatement()) {
            return statement instanceof KernelStatement running
                    && running.queryRegistry()
                            .executingQuery()
                            .filter(query -> IN_TRANSACTIONS
                                    .matcher(query.rawQueryText())
                                    .find())
                            .isPresent();
        }
    }

    public List<String> addWarningTo(List<String> warnings) {
        return commits == null || commits.getLastCommittedTransactionId() == lastBefore
                ? warnings
                : Stream.concat(warnings.stream(), Stream.of(WARNING)).toList();
    }
}
