/** The exact counters that approx is measured against, each with its own copy of a graph. */
@NullMarked
package approx.benchmark.peer;

import org.jspecify.annotations.NullMarked;
