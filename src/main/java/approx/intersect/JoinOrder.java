package approx.intersect;

import approx.oracle.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The order in which a pattern's nodes are bound, each from all its earlier neighbours at once. */
record JoinOrder(List<Extension> steps) {
    /**
     * The binding of one node.
     *
     * @param parents for each relationship to an earlier node, that node
     * @param selections the same relationships, as seen from there
     * @param earlier all nodes that are bound before it
     * @param links all relationships among those and it
     * @param parallel two of the relationships lead to one parent
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Extension(
            int node,
            int[] parents,
            Selection[] selections,
            int[] earlier,
            List<PlainPattern.Link> links,
            boolean parallel) {}

    /** Takes next the node with most bound neighbours, as that cuts soonest; among those, the first by the preference. */
    static JoinOrder from(PlainPattern pattern, int root, Comparator<Integer> preference) {
        List<Integer> bound = new ArrayList<>();
        List<Extension> steps = new ArrayList<>();
        List<PlainPattern.Link> closed = new ArrayList<>();
        int[] boundNeighbours = new int[pattern.nodes().size()];
        for (int next = root; next >= 0; ) {
            int node = next;
            List<PlainPattern.Link> own =
                    pattern.links().stream().filter(link -> link.touches(node)).toList();
            List<PlainPattern.Link> back = own.stream()
                    .filter(link -> bound.contains(link.other(node)))
                    .toList();
            closed.addAll(back);
            int[] parents = back.stream().mapToInt(link -> link.other(node)).toArray();
            steps.add(new Extension(
                    node,
                    parents,
                    back.stream().map(link -> link.at(link.other(node))).toArray(Selection[]::new),
                    bound.stream().mapToInt(Integer::intValue).toArray(),
                    List.copyOf(closed),
                    Arrays.stream(parents).distinct().count() < parents.length));
            bound.add(node);
            own.forEach(link -> boundNeighbours[link.other(node)]++);
            next = IntStream.range(0, boundNeighbours.length)
                    .boxed()
                    .filter(open -> boundNeighbours[open] > 0 && !bound.contains(open))
                    .min(Comparator.comparingInt((Integer open) -> -boundNeighbours[open])
                            .thenComparing(preference))
                    .orElse(-1);
        }
        return new JoinOrder(steps);
    }

    int root() {
        return steps.get(0).node();
    }
}
