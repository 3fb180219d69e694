/** The search for small structures that own many answers: it finds nodes of unusual degree, and knows no query. */
@NullMarked
package approx.screening;

import org.jspecify.annotations.NullMarked;
