/** What the demo, the benchmark and the packaged-jar tests share. None of it is in the plugin's jar. */
@NullMarked
package approx.harness;

import org.jspecify.annotations.NullMarked;
