/** The demo: a server with the plugin, a graph and a first few calls. */
package approx.tools.demo;
