/** What both syntaxes share: the cleaned text with the places of errors, the limits, and the form of a parsed query. */
@NullMarked
package approx.syntax.text;

import org.jspecify.annotations.NullMarked;
