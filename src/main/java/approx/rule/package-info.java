/** {@code approx.test}: the verdict on a rule about the whole graph. */
@NullMarked
package approx.rule;

import org.jspecify.annotations.NullMarked;
