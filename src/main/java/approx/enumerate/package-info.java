/** {@code approx.enumerate}: a lazy stream over a permutation of the candidates, and the cursors that resume it. */
@NullMarked
package approx.enumerate;

import org.jspecify.annotations.NullMarked;
