/** Counts, sums, means, deviations and percentiles of weighted rows, with intervals. It knows no graph. */
@NullMarked
package approx.aggregate.statistic;

import org.jspecify.annotations.NullMarked;
