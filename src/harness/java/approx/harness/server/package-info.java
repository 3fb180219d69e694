/** A real Neo4j server, run as a child process from Maven's jars. */
@NullMarked
package approx.harness.server;

import org.jspecify.annotations.NullMarked;
