/** Tests of the jar in plugins/, on real server processes. {@code -DserverVersion} chooses the release of Neo4j. */
package approx.packaged;
