package approx.neighbourhood;

import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.Arrays;

/** Compares balls with a canonical shape, cheapest test first: the centres, the ball's size, its canonical form. */
final class BallRecogniser implements NeighbourhoodType.Recogniser {
    private final Graph graph;
    private final CentredGraph wanted;
    private final boolean seesDegrees;
    private final Selection selection;
    private final int[] degrees;
    private final int[][] labels;
    private final NodeCursor node;
    private final CentredGraphReader shapes;

    BallRecogniser(Graph graph, int radius, View view, CentredGraph wanted) {
        this.graph = graph;
        this.wanted = wanted;
        seesDegrees = radius > 0;
        selection = Selection.of(graph, view.relationshipTypes(), Direction.BOTH);
        degrees = Arrays.stream(wanted.centres).map(wanted::degree).toArray();
        int[] tokens = CentredGraphReader.labelTokens(graph, wanted.labelNames);
        labels = Arrays.stream(wanted.centres)
                .mapToObj(centre -> Arrays.stream(wanted.labels[centre])
                        .map(label -> tokens[label])
                        .toArray())
                .toArray(int[][]::new);
        node = graph.nodeCursor();
        shapes = new CentredGraphReader(graph, radius, view);
    }

    @Override
    public boolean matches(long[] centres) {
        if (centres.length != degrees.length) {
            return false;
        }
        for (int position = 0; position < centres.length; position++) {
            if (!centreFits(centres, position)) {
                return false;
            }
        }
        if (!shapes.read(centres, wanted.size(), wanted.relationships.length)
                || shapes.nodeCount() != wanted.size()
                || shapes.relationshipCount() != wanted.relationships.length) {
            return false;
        }
        CentredGraph found = shapes.shape(centres);
        return found != null
                && found.labelNames.equals(wanted.labelNames)
                && found.typeNames.equals(wanted.typeNames)
                && (found.sameAs(wanted)
                        || CanonicalForm.of(found, graph.guard()).sameAs(wanted));
    }

    private boolean centreFits(long[] centres, int position) {
        for (int earlier = 0; earlier < position; earlier++) {
            if ((centres[earlier] == centres[position]) != (wanted.centres[earlier] == wanted.centres[position])) {
                return false;
            }
        }
        if (!node.seek(centres[position])) {
            return false;
        }
        for (int label : labels[position]) {
            if (!node.hasLabel(label)) {
                return false;
            }
        }
        return shapes.visibleLabels(node).length == labels[position].length
                && (!seesDegrees || node.degree(selection) == degrees[position]);
    }

    @Override
    public void close() {
        shapes.close();
        node.close();
    }
}
