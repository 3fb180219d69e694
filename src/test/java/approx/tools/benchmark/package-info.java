/** The benchmark: speed beside Cypher and DuckDB, and the coverage of the intervals. */
package approx.tools.benchmark;
