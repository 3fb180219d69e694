/** The procedures and functions that users call, with their config and result records. */
@NullMarked
package approx.procedure;

import org.jspecify.annotations.NullMarked;
