/** Queries as first-order formulas: the model, locality and the normal form. */
@NullMarked
package approx.logic;

import org.jspecify.annotations.NullMarked;
