/** The ways to draw a leader, each of which knows the chance of any id. */
@NullMarked
package approx.estimate.distribution;

import org.jspecify.annotations.NullMarked;
