package approx.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * A value for each running statement, closed when the statement ends, however it ends. It lets a call that runs once a
 * row keep its plan and cursors.
 */
public final class StatementLocal<T extends AutoCloseable> {
    private final Map<KernelTransaction, T> values = new ConcurrentHashMap<>();

    public T get(KernelTransaction transaction, Supplier<T> create) {
        T known = values.get(transaction);
        if (known != null) {
            return known;
        }
        T created = create.get();
        transaction.resourceMonitor().registerCloseableResource(() -> {
            values.remove(transaction);
            created.close();
        });
        values.put(transaction, created);
        return created;
    }

    /** The number of statements that hold a value. */
    public int size() {
        return values.size();
    }
}
