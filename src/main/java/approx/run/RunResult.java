package approx.run;

import approx.aggregate.query.EstimatedRow;
import approx.delegate.CypherRows;
import approx.delegate.ReadOnlyQuery;
import approx.oracle.ReadSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/**
 * The result of {@code approx.run}.
 *
 * @param rows gives null at the end; it may read the graph as it is pulled
 * @param reads what it may then read
 */
public record RunResult(Guarantee guarantee, Supplier<@Nullable EstimatedRow> rows, ReadSet reads) {
    /**
     * What holds for all rows together.
     *
     * @param unseenGroup the most rows that a group can have which the sample did not meet
     */
    public record Guarantee(
            boolean exact, boolean proved, boolean converged, double unseenGroup, List<String> warnings) {
        public static Guarantee exact(List<String> warnings) {
            return new Guarantee(true, true, true, 0, warnings);
        }
    }

    /** Rows that are all computed already. */
    public static RunResult of(Guarantee guarantee, List<EstimatedRow> rows) {
        Iterator<EstimatedRow> remaining = rows.iterator();
        return new RunResult(guarantee, () -> remaining.hasNext() ? remaining.next() : null, new ReadSet());
    }

    /** Neo4j's own rows, computed as they are pulled. */
    public static RunResult exactly(ReadOnlyQuery query, List<String> warnings) {
        CypherRows rows = query.rows();
        Supplier<@Nullable EstimatedRow> next = () -> {
            AnyValue[] row = rows.next();
            return row == null ? null : EstimatedRow.exactly(query.answer(row));
        };
        return new RunResult(Guarantee.exact(warnings), next, query.reads());
    }
}
