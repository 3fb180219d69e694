/** {@code approx.count}: rounds of draws for each part of a query, until the interval is narrow enough. */
@NullMarked
package approx.count;

import org.jspecify.annotations.NullMarked;
