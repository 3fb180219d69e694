/** Generated graphs and folders of import files, and the stores that are built from them. */
@NullMarked
package approx.harness.data;

import org.jspecify.annotations.NullMarked;
