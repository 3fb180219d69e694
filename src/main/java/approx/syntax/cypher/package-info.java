/** Translates Cypher's parse tree to the logic model. */
@NullMarked
package approx.syntax.cypher;

import org.jspecify.annotations.NullMarked;
