/** {@code approx.sample}: answers drawn uniformly and without replacement. */
@NullMarked
package approx.sample;

import org.jspecify.annotations.NullMarked;
