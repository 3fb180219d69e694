/** Balls around nodes, and their types up to isomorphism. */
@NullMarked
package approx.neighbourhood;

import org.jspecify.annotations.NullMarked;
