/** A real Neo4j server, run as a child process from Maven's jars. */
package approx.tools.server;
