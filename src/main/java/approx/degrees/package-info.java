/** {@code approx.degrees}: the distribution of the degrees. */
@NullMarked
package approx.degrees;

import org.jspecify.annotations.NullMarked;
