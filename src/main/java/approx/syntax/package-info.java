/** From Cypher and formula text to the logic model. */
@NullMarked
package approx.syntax;

import org.jspecify.annotations.NullMarked;
