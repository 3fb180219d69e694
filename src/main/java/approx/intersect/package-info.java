/** Counts cyclic and large patterns where hubs adjoin hubs, by intersecting sorted lists of neighbours. */
@NullMarked
package approx.intersect;

import org.jspecify.annotations.NullMarked;
