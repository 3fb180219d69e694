package approx.delegate;

import approx.store.Transactions;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Result;
import org.neo4j.values.AnyValue;

/** The rows of a running query. Neo4j computes each when it is pulled. */
public final class CypherRows implements AutoCloseable {
    private final CypherExecutor executor;
    private final Result result;
    private final List<String> columns;
    private boolean closed;

    CypherRows(CypherExecutor executor, Result result) {
        this.executor = executor;
        this.result = result;
        this.columns = List.copyOf(result.columns());
    }

    /** The next row in the order of the columns, or null at the end. */
    public AnyValue @Nullable [] next() {
        if (closed || !executor.inNeo4j(result::hasNext)) {
            close();
            return null;
        }
        Map<String, Object> row = result.next();
        AnyValue[] values = new AnyValue[columns.size()];
        for (int column = 0; column < values.length; column++) {
            values[column] = Transactions.value(row.get(columns.get(column)));
        }
        return values;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            executor.closed(this);
            result.close();
        }
    }
}
