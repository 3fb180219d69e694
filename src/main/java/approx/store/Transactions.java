package approx.store;

import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.AnyValue;

/** What the procedures need of the kernel besides the graph. */
public final class Transactions {
    private Transactions() {}

    public static Clock statementClock(KernelTransaction transaction) {
        return transaction.clocks().statementClock();
    }

    /** The node for a column of type {@code NODE}. */
    public static Node node(KernelTransaction transaction, long id) {
        return transaction.internalTransaction().newNodeEntity(id);
    }

    /** An argument that the server has turned into Java's types, as a Cypher value again. */
    public static AnyValue value(@Nullable Object argument) {
        return ValueUtils.of(argument);
    }
}
