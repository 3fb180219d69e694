/** Permutations, the enumerator and confidence intervals. Nothing here knows a graph. */
@NullMarked
package approx.sampling;

import org.jspecify.annotations.NullMarked;
