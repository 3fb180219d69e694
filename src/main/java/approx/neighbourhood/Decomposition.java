package approx.neighbourhood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Orders the connected pieces of a {@link #thin}ned graph one by one, then sorts the pieces. Thinning leaves twins
 * without arcs and cuts pendant trees off their roots, so neither is ever searched.
 */
final class Decomposition extends OrderSearch {
    /** A piece in canonical order, with the cell of each vertex and the arcs among them. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared with equals.
    private record Piece(int[] vertices, int[] cells, long[] certificate) {}

    private static final Comparator<Piece> BY_FORM = Comparator.<Piece, int[]>comparing(Piece::cells, Arrays::compare)
            .thenComparing(Piece::certificate, Arrays::compare);

    private final List<int[]> components = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();
    private final int[] indexInComponent;
    private ColouredGraph current;

    Decomposition(ColouredGraph graph, OrderedPartition partition, ColourRefinement refinement, SearchBudget budget) {
        super(graph, partition, refinement, budget);
        current = graph;
        indexInComponent = new int[graph.size()];
        // Sets of positions, so that each component lists its vertices cell by cell.
        DisjointSets connected = new DisjointSets(graph.size());
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            for (int arc = graph.first[vertex]; arc < graph.first[vertex + 1]; arc++) {
                connected.join(partition.position(vertex), partition.position(graph.targets[arc]));
            }
        }
        for (int[] members : connected.members()) {
            if (members.length == 1) {
                // The partition is equitable, so the whole cell is without arcs, and any order of it will do.
                int vertex = partition.order[members[0]];
                orbits.join(vertex, partition.order[partition.cellOf(vertex)]);
            } else if (members.length > 1) {
                for (int i = 0; i < members.length; i++) {
                    members[i] = partition.order[members[i]];
                    indexInComponent[members[i]] = i;
                }
                components.add(members);
            }
        }
    }

    /**
     * Wherever most pairs between two cells are arcs of one colour, swaps that colour with "no arc". The partition
     * determines where, so nothing is lost, and it stays equitable. All arcs of a vertex alone in its cell vanish.
     */
    static ColouredGraph thin(ColouredGraph graph, OrderedPartition partition) {
        int[] first = new int[graph.size() + 1];
        IntArrayList targets = new IntArrayList();
        IntArrayList colours = new IntArrayList();
        int[] lastNeighbourOf = new int[graph.size()];
        Arrays.fill(lastNeighbourOf, -1);
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            long[] arcs = new long[graph.first[vertex + 1] - graph.first[vertex]];
            for (int i = 0; i < arcs.length; i++) {
                int arc = graph.first[vertex] + i;
                int target = graph.targets[arc];
                arcs[i] = CentredGraph.pack(partition.cellOf(target), graph.colours[arc], target);
                lastNeighbourOf[target] = vertex;
            }
            Arrays.sort(arcs);
            int from = 0;
            while (from < arcs.length) {
                int cell = CentredGraph.source(arcs[from]);
                int colour = CentredGraph.target(arcs[from]);
                int to = from;
                while (to < arcs.length && arcs[to] < CentredGraph.pack(cell, colour + 1, 0)) {
                    to++;
                }
                if (2 * (to - from) > partition.size(cell) - (cell == partition.cellOf(vertex) ? 1 : 0)) {
                    for (int at = cell; at < partition.end(cell); at++) {
                        int other = partition.order[at];
                        if (other != vertex && lastNeighbourOf[other] != vertex) {
                            targets.add(other);
                        }
                    }
                } else {
                    for (int i = from; i < to; i++) {
                        targets.add(CentredGraph.type(arcs[i]));
                    }
                }
                while (colours.size() < targets.size()) {
                    colours.add(colour);
                }
                from = to;
            }
            first[vertex + 1] = targets.size();
        }
        return new ColouredGraph(first, targets.toArray(), colours.toArray());
    }

    boolean isOnePiece() {
        return components.size() == 1 && components.get(0).length == graph.size();
    }

    @Override
    @Nullable
    OrderSearch next() {
        if (pieces.size() == components.size()) {
            return null;
        }
        int[] members = components.get(pieces.size());
        int[] first = new int[members.length + 1];
        int[] order = new int[members.length];
        for (int i = 0; i < members.length; i++) {
            first[i + 1] = first[i] + graph.first[members[i] + 1] - graph.first[members[i]];
            order[i] = i;
        }
        int[] targets = new int[first[members.length]];
        int[] colours = new int[targets.length];
        int count = 0;
        for (int member : members) {
            for (int arc = graph.first[member]; arc < graph.first[member + 1]; arc++) {
                targets[count] = indexInComponent[graph.targets[arc]];
                colours[count++] = graph.colours[arc];
            }
        }
        OrderedPartition inherited =
                new OrderedPartition(order, at -> partition.cellOf(members[at]) != partition.cellOf(members[at - 1]));
        current = new ColouredGraph(first, targets, colours);
        return OrderSearch.of(current, inherited, refinement, budget);
    }

    @Override
    void accept(OrderSearch finished) {
        int[] members = components.get(pieces.size());
        int[] order = finished.order();
        int[] vertices = new int[members.length];
        int[] cells = new int[members.length];
        for (int i = 0; i < members.length; i++) {
            vertices[i] = members[order[i]];
            cells[i] = partition.cellOf(vertices[i]);
            orbits.join(members[i], members[finished.orbits.least(i)]);
        }
        pieces.add(new Piece(vertices, cells, current.certificate(order)));
    }

    @Override
    int[] order() {
        pieces.sort(BY_FORM);
        int[] order = partition.order.clone();
        int[] filled = new int[order.length];
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            for (int vertex : piece.vertices()) {
                int cell = partition.cellOf(vertex);
                order[cell + filled[cell]++] = vertex;
            }
            if (i > 0 && BY_FORM.compare(pieces.get(i - 1), piece) == 0) {
                orbits.joinAll(pieces.get(i - 1).vertices(), piece.vertices());
            }
        }
        return order;
    }
}
