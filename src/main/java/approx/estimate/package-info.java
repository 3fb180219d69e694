/** Random candidates with their weights and rows, on which counts, samples and aggregates all rest. */
@NullMarked
package approx.estimate;

import org.jspecify.annotations.NullMarked;
