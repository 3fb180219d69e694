/** {@code approx.explain}: how a query would be answered. */
@NullMarked
package approx.explain;

import org.jspecify.annotations.NullMarked;
