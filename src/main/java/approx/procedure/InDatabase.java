package approx.procedure;

import approx.call.Config;
import approx.store.KernelGraph;
import approx.store.Transactions;
import java.util.List;
import org.neo4j.graphdb.Node;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;

/** What the server injects into each procedure class. It does so only for an unrestricted plugin. */
public abstract class InDatabase {
    @Context
    public GraphDatabaseAPI database;

    @Context
    public KernelTransaction transaction;

    final Invocation open(Config config) {
        return new Invocation(database, transaction, config);
    }

    /** For a lazy result: the statement may write between two of its rows. */
    final Invocation openForStream(Config config) {
        return new Invocation(database, transaction, config, KernelGraph.hidingLaterWrites(database, transaction));
    }

    /** The nodes for a column of type {@code LIST<NODE>}. */
    final List<Node> nodes(List<Long> ids) {
        return ids.stream().map(id -> Transactions.node(transaction, id)).toList();
    }
}
