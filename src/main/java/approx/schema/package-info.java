/** {@code approx.schema}: the properties of each label and type, and the labels that each type connects. */
@NullMarked
package approx.schema;

import org.jspecify.annotations.NullMarked;
