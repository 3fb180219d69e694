/** Arguments that a clause with few violators is few edits from true: one class for each repair. */
@NullMarked
package approx.tester.certificate;

import org.jspecify.annotations.NullMarked;
