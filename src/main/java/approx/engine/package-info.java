/** Prepared queries and what can be done with them: enumerate, count, member, sample, test. */
@NullMarked
package approx.engine;

import org.jspecify.annotations.NullMarked;
