/** The benchmark: speed beside Cypher and DuckDB, and the coverage of the intervals. */
@NullMarked
package approx.benchmark;

import org.jspecify.annotations.NullMarked;
