/** Cuts a query at its last aggregation: into the rows before it, the aggregates, and the clauses behind it. */
@NullMarked
package approx.aggregate.query;

import org.jspecify.annotations.NullMarked;
