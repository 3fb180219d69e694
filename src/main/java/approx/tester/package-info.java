/** Verdicts on the sentences of a query, for the whole graph and for each tuple. */
@NullMarked
package approx.tester;

import org.jspecify.annotations.NullMarked;
