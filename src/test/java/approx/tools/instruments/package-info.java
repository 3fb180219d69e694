/** Procedures that measure from inside a server. The benchmark packs them into a plugin jar of their own. */
package approx.tools.instruments;
