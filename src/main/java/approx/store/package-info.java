/** The oracle on Neo4j's kernel. No other package calls into the kernel. */
@NullMarked
package approx.store;

import org.jspecify.annotations.NullMarked;
