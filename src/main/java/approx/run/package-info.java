/** {@code approx.run}: any read-only Cypher, with estimates where sampling gives them sooner. */
@NullMarked
package approx.run;

import org.jspecify.annotations.NullMarked;
