package approx.tester.certificate;

import java.util.List;

/**
 * Meets "at least" bounds by turning some freed nodes into new components. It goes with one of the
 * {@link Certificate}s, which frees the nodes.
 *
 * @param marked further nodes, which stay in place and only get labels or properties that no "at most" reads
 * @param edits those that build the components from blank nodes, and mark the others
 * @param violators for each "at most" bound, the members that the components bring
 */
record Planting(long nodes, long marked, double edits, List<Long> violators) {}
