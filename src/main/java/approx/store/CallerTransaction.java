package approx.store;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.QueryLanguage;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** What it takes to have Neo4j evaluate Cypher in the transaction that called a procedure. */
public final class CallerTransaction {
    private final GraphDatabaseAPI database;
    private final KernelTransaction transaction;

    public CallerTransaction(GraphDatabaseAPI database, KernelTransaction transaction) {
        this.database = database;
        this.transaction = transaction;
    }

    /** It has the caller's rights, narrowed to reading while a procedure of ours runs. */
    public Transaction api() {
        return transaction.internalTransaction();
    }

    /** The aggregating functions that plugins have added, in lower case. */
    public Set<String> pluginAggregates() {
        return Arrays.stream(QueryLanguage.values())
                .flatMap(language -> transaction.procedures().aggregationFunctionGetAll(language))
                .map(function -> function.name().toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    /** The database's one value of this class. Neo4j forgets it when the schema changes, as it does its plans. */
    public <T> T untilTheSchemaChanges(Class<T> kind, Supplier<T> fresh) {
        return transaction.schemaRead().schemaStateGetOrCreate(kind, key -> fresh.get());
    }

    /** Any thread may ask. */
    public boolean blocksASchemaChange() {
        return SchemaLocks.blocksAChange(database, transaction);
    }

    /** Any thread may call it. */
    public void endAsDeadlocked() {
        transaction.markForTermination(Status.Transaction.DeadlockDetected);
    }

    /** Ends the transaction, which is the only way to stop a query inside Neo4j. Any thread may call it. */
    public void timeOut() {
        transaction.markForTermination(Status.Transaction.TransactionTimedOutClientConfiguration);
    }
}
