package approx.enumerate;

import approx.call.Evaluation;
import approx.delegate.CypherRows;
import approx.delegate.ReadOnlyQuery;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** The stream of a query that Neo4j runs whole: in Neo4j's order, and without cursors. */
public final class WholeEnumeration {
    private final ReadOnlyQuery query;
    private final List<String> warnings;
    private final CypherRows rows;
    private AnyValue @Nullable [] held;

    public WholeEnumeration(Evaluation.Whole whole) {
        query = whole.query();
        warnings = whole.warnings();
        rows = query.rows();
    }

    /** The next row, or null at the end. It holds one row back, to know which is the last. */
    public Enumeration.@Nullable Row next() {
        AnyValue[] row = held == null ? rows.next() : held;
        if (row == null) {
            return null;
        }
        held = rows.next();
        return new Enumeration.Row(query.answer(row), true, held == null ? Boolean.TRUE : null, null, warnings);
    }
}
