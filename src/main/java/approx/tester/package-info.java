/** Decides the sentences of a non-local query, from a sample where a certificate allows it. */
@NullMarked
package approx.tester;

import org.jspecify.annotations.NullMarked;
