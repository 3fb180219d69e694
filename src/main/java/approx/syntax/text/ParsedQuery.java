package approx.syntax.text;

import approx.logic.Query;
import approx.oracle.Guard;
import java.time.Clock;
import org.neo4j.values.virtual.MapValue;

/** A query whose syntax is checked. It is immutable and holds no transaction, so threads and calls may share it. */
public interface ParsedQuery {
    /**
     * The query as logic, with its parameters written in.
     *
     * @param statementClock a fixed clock in the database's default time zone, for {@code date()} and the like
     */
    Query translate(MapValue params, Clock statementClock, Guard guard);

    /** Whether the translation may depend on the clock, and so must not be kept for a later call. */
    boolean readsClock();
}
