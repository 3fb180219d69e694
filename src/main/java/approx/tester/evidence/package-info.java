/** What the count store, samples and scans have shown of the populations that sentences count. */
@NullMarked
package approx.tester.evidence;

import org.jspecify.annotations.NullMarked;
