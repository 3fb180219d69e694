/** Parses formulas, and translates them to the logic model. */
@NullMarked
package approx.syntax.formula;

import org.jspecify.annotations.NullMarked;
