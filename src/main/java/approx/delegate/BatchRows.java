package approx.delegate;

import approx.oracle.ApproxException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;

/** The rows of a batch of leaders: all of the first, then all of the second, and so on. */
public final class BatchRows implements AutoCloseable {
    private final CypherRows rows;
    private final int[] places;
    private int index;

    /** @param places for each leader that Neo4j got, its place in the caller's batch */
    BatchRows(CypherRows rows, int[] places) {
        this.rows = rows;
        this.places = places;
    }

    /** The next row in the order of the query's columns, or null at the end. */
    public AnyValue @Nullable [] next() {
        AnyValue[] row = rows.next();
        if (row == null) {
            return null;
        }
        long next = ((IntegralValue) row[0]).longValue();
        if (next < index) {
            throw new ApproxException("Neo4j changed its plan during the call, and no longer gives the rows leader by"
                    + " leader. Repeat the call.");
        }
        index = (int) next;
        return Arrays.copyOfRange(row, 1, row.length);
    }

    /** The place in the batch of the last row's leader. */
    public int leader() {
        return places[index];
    }

    @Override
    public void close() {
        rows.close();
    }
}
