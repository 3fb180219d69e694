/** Random rows with weights, from our own engine or from Neo4j. */
@NullMarked
package approx.aggregate.rows;

import org.jspecify.annotations.NullMarked;
