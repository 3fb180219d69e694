package approx.store;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.storageengine.api.TransactionIdStore;

/** Calls the kernel methods whose name or result type differs between Neo4j's release lines. */
final class Bridges {
    /** An int in 5.26, a long later. */
    private static final MethodHandle DEGREE =
            returningLong(NodeCursor.class, List.of("degree"), RelationshipSelection.class);

    private static final MethodHandle LAST_CLOSED = returningLong(
            TransactionIdStore.class, List.of("getLastClosedTransactionId", "getHighestGapFreeClosedTransactionId"));

    private Bridges() {}

    static long degree(NodeCursor node, RelationshipSelection selection) {
        try {
            return (long) DEGREE.invokeExact(node, selection);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    /** The transaction up to which all are applied to the store. */
    static long lastClosed(TransactionIdStore transactions) {
        try {
            return (long) LAST_CLOSED.invokeExact(transactions);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }

    private static MethodHandle returningLong(Class<?> owner, List<String> names, Class<?>... parameters) {
        MethodType type = MethodType.methodType(long.class, owner, parameters);
        for (Method method : owner.getMethods()) {
            if (names.contains(method.getName()) && Arrays.equals(method.getParameterTypes(), parameters)) {
                try {
                    return MethodHandles.publicLookup().unreflect(method).asType(type);
                } catch (IllegalAccessException hidden) {
                    throw new LinkageError(owner.getName() + "." + method.getName(), hidden);
                }
            }
        }
        throw new NoSuchMethodError(owner.getName() + "." + names.get(0));
    }
}
