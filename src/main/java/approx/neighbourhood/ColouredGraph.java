package approx.neighbourhood;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * A graph without loops or parallels, as adjacency arrays. Two neighbours have an arc each way, and the colour of one
 * arc determines that of the other.
 */
final class ColouredGraph {
    /** The arcs of vertex v are those from {@code first[v]} up to {@code first[v + 1]}. */
    final int[] first;

    final int[] targets;
    final int[] colours;

    ColouredGraph(int[] first, int[] targets, int[] colours) {
        this.first = first;
        this.targets = targets;
        this.colours = colours;
    }

    /** An arc's colour stands for the types and directions of all relationships between its ends. Loops are left out. */
    static ColouredGraph of(CentredGraph shape) {
        long[] ends = relationshipEnds(shape);
        int[] first = new int[shape.size() + 1];
        IntArrayList targets = new IntArrayList(ends.length);
        IntArrayList colours = new IntArrayList(ends.length);
        Map<int[], IntArrayList> arcsOfBundle = new TreeMap<>(Arrays::compare);
        int from = 0;
        while (from < ends.length) {
            int source = CentredGraph.source(ends[from]);
            int target = CentredGraph.target(ends[from]);
            int to = from + 1;
            while (to < ends.length
                    && CentredGraph.source(ends[to]) == source
                    && CentredGraph.target(ends[to]) == target) {
                to++;
            }
            if (to - from > 1) {
                int[] bundle = Arrays.stream(ends, from, to)
                        .mapToInt(CentredGraph::type)
                        .toArray();
                arcsOfBundle
                        .computeIfAbsent(bundle, missing -> new IntArrayList())
                        .add(targets.size());
            }
            first[source + 1]++;
            targets.add(target);
            colours.add(CentredGraph.type(ends[from]));
            from = to;
        }
        int nextColour = 2 * shape.typeNames.size();
        for (IntArrayList arcs : arcsOfBundle.values()) {
            int colour = nextColour++;
            arcs.each(arc -> colours.set(arc, colour));
        }
        for (int vertex = 0; vertex < shape.size(); vertex++) {
            first[vertex + 1] += first[vertex];
        }
        return new ColouredGraph(first, targets.toArray(), colours.toArray());
    }

    /** Each relationship as seen from either end, sorted, with its direction in the lowest bit of its type. */
    private static long[] relationshipEnds(CentredGraph shape) {
        long[] ends = new long[2 * shape.relationships.length];
        int count = 0;
        for (long relationship : shape.relationships) {
            int source = CentredGraph.source(relationship);
            int target = CentredGraph.target(relationship);
            if (source != target) {
                int type = 2 * CentredGraph.type(relationship);
                ends[count++] = CentredGraph.pack(source, target, type);
                ends[count++] = CentredGraph.pack(target, source, shape.directed ? type + 1 : type);
            }
        }
        Arrays.sort(ends, 0, count);
        return Arrays.copyOf(ends, count);
    }

    int size() {
        return first.length - 1;
    }

    /** Vertices and arcs together: the measure of work and memory. */
    int weight() {
        return size() + targets.length;
    }

    /** The graph with its vertices renamed to their positions in an order. Equal results prove an isomorphism. */
    long[] certificate(int[] order) {
        int[] position = new int[size()];
        for (int i = 0; i < order.length; i++) {
            position[order[i]] = i;
        }
        long[] arcs = new long[targets.length];
        int count = 0;
        for (int i = 0; i < order.length; i++) {
            int from = count;
            for (int arc = first[order[i]]; arc < first[order[i] + 1]; arc++) {
                arcs[count++] = CentredGraph.pack(i, position[targets[arc]], colours[arc]);
            }
            Arrays.sort(arcs, from, count);
        }
        return arcs;
    }

    /** The number of arcs from the nearest source to each vertex, or {@link Integer#MAX_VALUE}. */
    int[] distancesFrom(int... sources) {
        int[] distances = new int[size()];
        Arrays.fill(distances, Integer.MAX_VALUE);
        IntArrayList queue = IntArrayList.newListWith(sources.clone());
        queue.each(source -> distances[source] = 0);
        for (int head = 0; head < queue.size(); head++) {
            int vertex = queue.get(head);
            for (int arc = first[vertex]; arc < first[vertex + 1]; arc++) {
                if (distances[targets[arc]] == Integer.MAX_VALUE) {
                    distances[targets[arc]] = distances[vertex] + 1;
                    queue.add(targets[arc]);
                }
            }
        }
        return distances;
    }
}
