/** {@code approx.member}: whether a tuple is a row, from its surroundings alone. */
@NullMarked
package approx.member;

import org.jspecify.annotations.NullMarked;
