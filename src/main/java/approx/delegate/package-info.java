/** Has Neo4j evaluate a user's read-only query, whole or leader by leader. No other package hands it Cypher. */
@NullMarked
package approx.delegate;

import org.jspecify.annotations.NullMarked;
