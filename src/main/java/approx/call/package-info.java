/** What every operation starts from: the checked config, the prepared query with its verdicts, and the caches. */
@NullMarked
package approx.call;

import org.jspecify.annotations.NullMarked;
