/** Who owns an answer: a query's parts, the leader of each component, and partitions of the leaders' ids. */
@NullMarked
package approx.candidate;

import org.jspecify.annotations.NullMarked;
