/** Local rules as conditions on single nodes and their ends, and the arithmetic by which open ends are closed. */
@NullMarked
package approx.tester.stars;

import org.jspecify.annotations.NullMarked;
