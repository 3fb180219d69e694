/** From query text, in either syntax, to the logic model. */
@NullMarked
package approx.syntax;

import org.jspecify.annotations.NullMarked;
