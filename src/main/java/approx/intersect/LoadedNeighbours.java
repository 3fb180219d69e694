package approx.intersect;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.RelationshipData;
import approx.oracle.Selection;
import approx.screening.LoadedAdjacency;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** All lists of a small graph, read by one pass and held until the call ends. Threads share it. */
final class LoadedNeighbours implements NeighbourLists, LoadedAdjacency {
    /** Two entries, and the ends and type while they are placed, in lists that may have grown by half. */
    static final int BYTES_PER_RELATIONSHIP = 2 * Long.BYTES + 5 * Integer.BYTES;

    private final int[] starts;
    private final long[] entries;

    LoadedNeighbours(Graph graph, Selection selection) {
        int nodes = (int) graph.nodeIdBound();
        IntArrayList found = read(graph, selection, nodes);
        starts = new int[nodes + 1];
        for (int index = 0; index < found.size(); index += 3) {
            starts[found.get(index) + 1]++;
            starts[found.get(index + 2) + 1] += found.get(index) == found.get(index + 2) ? 0 : 1;
        }
        for (int node = 0; node < nodes; node++) {
            starts[node + 1] += starts[node];
        }
        entries = new long[starts[nodes]];
        int[] next = starts.clone();
        for (int index = 0; index < found.size(); index += 3) {
            int source = found.get(index);
            int target = found.get(index + 2);
            entries[next[source]++] = NeighbourList.entry(source, source, found.get(index + 1), target);
            if (source != target) {
                entries[next[target]++] = NeighbourList.entry(target, source, found.get(index + 1), target);
            }
        }
        for (int node = 0; node < nodes; node++) {
            graph.guard().check();
            Arrays.sort(entries, starts[node], starts[node + 1]);
        }
    }

    /** The source, type and target of each selected relationship. */
    private static IntArrayList read(Graph graph, Selection selection, int nodes) {
        IntArrayList found = new IntArrayList();
        OptionalLong ids = graph.relationshipIdBound();
        try (RelationshipCursor relationship = graph.relationshipCursor();
                NodeCursor node = graph.nodeCursor();
                ExpandCursor relationships = graph.expandCursor()) {
            for (long id = 0; id < ids.orElse(nodes); id++) {
                if (ids.isPresent() && relationship.seek(id) && selection.hasType(relationship.type())) {
                    add(relationship, nodes, found);
                } else if (ids.isEmpty() && node.seek(id)) {
                    for (relationships.start(node, selection); relationships.next(); ) {
                        add(relationships, relationships.source() == id ? nodes : 0, found);
                    }
                }
            }
        }
        return found;
    }

    /** An end beyond the bound was created after the call began. */
    private static void add(RelationshipData relationship, int bound, IntArrayList found) {
        if (relationship.source() < bound && relationship.target() < bound) {
            found.add((int) relationship.source());
            found.add(relationship.type());
            found.add((int) relationship.target());
        }
    }

    int nodes() {
        return starts.length - 1;
    }

    long largestDegree() {
        return IntStream.range(0, nodes()).mapToLong(this::degree).max().orElse(0);
    }

    @Override
    public NeighbourList of(long node) {
        return new NeighbourList(entries, starts[(int) node], starts[(int) node + 1]);
    }

    @Override
    public long degree(long node) {
        return node < nodes() ? (long) starts[(int) node + 1] - starts[(int) node] : 0;
    }

    @Override
    public long[] neighbours(long node) {
        NeighbourList list = of(node);
        return Arrays.stream(entries, list.from(), list.to())
                .map(NeighbourList::other)
                .toArray();
    }

    @Override
    public boolean isWorthReading(long node, long lookUps) {
        return true;
    }
}
