/** Cypher's operators and functions, on Neo4j's own value classes. */
@NullMarked
package approx.value;

import org.jspecify.annotations.NullMarked;
