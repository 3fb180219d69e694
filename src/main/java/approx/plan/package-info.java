/** The order in which to bind a formula's variables. It reads counts, and opens no cursor. */
@NullMarked
package approx.plan;

import org.jspecify.annotations.NullMarked;
