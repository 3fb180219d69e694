package approx.tester.certificate;

import java.util.List;

/**
 * Meets "at least" bounds by turning some freed nodes into new components. It goes with one of the
 * {@link Certificate}s, which frees the nodes.
 *
 * @param edits those that build the components from blank nodes
 * @param violators for each "at most" bound, the members that the components bring
 */
public record Planting(long nodes, double edits, List<Long> violators) {}
