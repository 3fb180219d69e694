/** Cypher's parse tree, as the server's own parser gives it. */
@NullMarked
package approx.syntax.tree;

import org.jspecify.annotations.NullMarked;
