/** Procedures that measure from inside a server. The benchmark packs them into a plugin jar of their own. */
@NullMarked
package approx.benchmark.instruments;

import org.jspecify.annotations.NullMarked;
