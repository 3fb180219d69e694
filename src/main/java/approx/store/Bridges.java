package approx.store;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.lock.ActiveLock;
import org.neo4j.memory.EmptyMemoryTracker;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.storageengine.api.TransactionIdStore;

/** Calls the kernel methods whose name or result type differs between Neo4j's release lines. */
final class Bridges {
    /** An int in 5.26, a long later. */
    private static final MethodHandle DEGREE =
            returningLong(NodeCursor.class, List.of("degree"), RelationshipSelection.class);

    /** It takes and gives an int in 5.26, a long later. */
    private static final MethodHandle DEGREE_WITH_MAX = degreeWithMax();

    private static final MethodHandle LAST_CLOSED = returningLong(
            TransactionIdStore.class, List.of("getLastClosedTransactionId", "getHighestGapFreeClosedTransactionId"));

    private static final @Nullable Method LAST_CLOSED_RECORD = Arrays.stream(TransactionIdStore.class.getMethods())
            .filter(method -> method.getName().matches("get(Last|HighestGapFree)ClosedTransaction"))
            .findFirst()
            .orElse(null);

    private Bridges() {}

    static long degree(NodeCursor node, RelationshipSelection selection) {
        try {
            return (long) DEGREE.invokeExact(node, selection);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    /** Whether a node has so many relationships. It walks no more of them than that. */
    static boolean hasDegree(NodeCursor node, int degree) {
        try {
            return (long) DEGREE_WITH_MAX.invokeExact(node, degree, RelationshipSelection.ALL_RELATIONSHIPS) >= degree;
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    private static MethodHandle degreeWithMax() {
        boolean narrow = Arrays.stream(NodeCursor.class.getMethods())
                .anyMatch(method ->
                        method.getName().equals("degreeWithMax") && method.getParameterTypes()[0] == int.class);
        return returningLong(
                        NodeCursor.class,
                        List.of("degreeWithMax"),
                        narrow ? int.class : long.class,
                        RelationshipSelection.class)
                .asType(MethodType.methodType(long.class, NodeCursor.class, int.class, RelationshipSelection.class));
    }

    /** The method has two names and its result two packages. Without it, a cache only lasts until the next commit. */
    static LogOffset lastClosedOffset(TransactionIdStore transactions) {
        try {
            Object closed = LAST_CLOSED_RECORD == null ? null : LAST_CLOSED_RECORD.invoke(transactions);
            if (closed == null) {
                return LogOffset.UNKNOWN;
            }
            Object position = closed.getClass().getMethod("logPosition").invoke(closed);
            return new LogOffset(
                    (long) position.getClass().getMethod("getLogVersion").invoke(position),
                    (long) position.getClass().getMethod("getByteOffset").invoke(position));
        } catch (ReflectiveOperationException missing) {
            return LogOffset.UNKNOWN;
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

    /** Later releases want a tracker for the list's memory. */
    static List<ActiveLock> activeLocks(KernelTransactionHandle transaction) {
        try {
            Method method = Arrays.stream(KernelTransactionHandle.class.getMethods())
                    .filter(candidate -> candidate.getName().equals("activeLocks"))
                    .findFirst()
                    .orElseThrow(() -> new NoSuchMethodError("KernelTransactionHandle.activeLocks"));
            Object locks = method.getParameterCount() == 0
                    ? method.invoke(transaction)
                    : method.invoke(transaction, EmptyMemoryTracker.INSTANCE);
            return ((Collection<?>) locks).stream().map(ActiveLock.class::cast).toList();
        } catch (ReflectiveOperationException thrown) {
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
