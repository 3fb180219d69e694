/** {@code approx.run} and {@code approx.refine} on aggregates: rounds of draws, until every promise holds. */
@NullMarked
package approx.aggregate;

import org.jspecify.annotations.NullMarked;
