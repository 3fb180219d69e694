/** {@code approx.types}: how common each type of neighbourhood is. */
@NullMarked
package approx.types;

import org.jspecify.annotations.NullMarked;
