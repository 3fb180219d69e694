/** The paper's oracle: all that the algorithms may ask of a graph. */
@NullMarked
package approx.oracle;

import org.jspecify.annotations.NullMarked;
