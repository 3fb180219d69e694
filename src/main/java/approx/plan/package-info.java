/** From a formula to an executable plan that walks only what the formula needs. */
@NullMarked
package approx.plan;

import org.jspecify.annotations.NullMarked;
