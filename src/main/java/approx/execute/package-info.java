/** Runs a plan: steps on cursors and registers, and the threads that share the work. */
@NullMarked
package approx.execute;

import org.jspecify.annotations.NullMarked;
