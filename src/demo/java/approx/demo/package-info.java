/** The demo: a server with the plugin, a graph and a first few calls. */
@NullMarked
package approx.demo;

import org.jspecify.annotations.NullMarked;
