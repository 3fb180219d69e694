package approx.store;

import java.util.List;
import java.util.Set;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockType;
import org.neo4j.lock.ResourceType;

/** Who waits for whom among the locks on labels and types. It reads what {@code SHOW TRANSACTIONS} does, on any thread. */
final class SchemaLocks {
    private static final Set<ResourceType> SCHEMA = Set.of(ResourceType.LABEL, ResourceType.RELATIONSHIP_TYPE);

    private SchemaLocks() {}

    /** Whether a change of the schema waits for a lock that this transaction holds. */
    static boolean blocksAChange(GraphDatabaseAPI database, KernelTransaction transaction) {
        Set<KernelTransactionHandle> all = database.getDependencyResolver()
                .resolveDependency(KernelTransactions.class)
                .activeTransactions();
        List<ActiveLock> wanted = all.stream()
                .flatMap(other -> other.executingQuery().stream())
                .flatMap(query -> query.snapshot().waitingLocks().stream())
                .filter(lock -> lock.lockType() == LockType.EXCLUSIVE && SCHEMA.contains(lock.resourceType()))
                .toList();
        return !wanted.isEmpty()
                && all.stream()
                        .filter(handle -> handle.isUnderlyingTransaction(transaction))
                        .flatMap(own -> Bridges.activeLocks(own).stream())
                        .anyMatch(held -> wanted.stream().anyMatch(lock -> isOnSameResource(lock, held)));
    }

    private static boolean isOnSameResource(ActiveLock one, ActiveLock other) {
        return one.resourceType() == other.resourceType() && one.resourceId() == other.resourceId();
    }
}
