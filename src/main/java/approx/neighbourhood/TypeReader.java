package approx.neighbourhood;

import static approx.neighbourhood.NeighbourhoodType.MAX_CENTRES;
import static approx.neighbourhood.NeighbourhoodType.MAX_NODES;
import static approx.neighbourhood.NeighbourhoodType.MAX_RADIUS;
import static approx.neighbourhood.NeighbourhoodType.MAX_RELATIONSHIPS;

import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import java.util.Locale;
import java.util.Optional;

/** Finds the types of many balls of one graph. It reuses its cursors and belongs to one thread. */
public final class TypeReader implements AutoCloseable {
    private final Graph graph;
    private final int radius;
    private final View view;
    private final CentredGraphReader shapes;

    public TypeReader(Graph graph, int radius, View view) {
        this.graph = graph;
        this.radius = checkRadius(radius);
        this.view = view;
        this.shapes = new CentredGraphReader(graph, radius, view);
    }

    private static int checkRadius(int radius) {
        if (radius < 0 || radius > MAX_RADIUS) {
            throw new ApproxException("The radius must be from 0 to " + MAX_RADIUS + ", but is " + radius + ".");
        }
        return radius;
    }

    /** Refuses a number of centres that no type has. */
    public static void checkCentres(int centres) {
        if (centres < 1 || centres > MAX_CENTRES) {
            throw new ApproxException(
                    "A neighbourhood has from 1 to " + MAX_CENTRES + " centres, but " + centres + " were given.");
        }
    }

    /** The type of the ball around the centres, or empty if one of them is no node. A ball too large is refused. */
    public Optional<NeighbourhoodType> read(long... centres) {
        checkCentres(centres.length);
        if (!shapes.read(centres, MAX_NODES, MAX_RELATIONSHIPS)) {
            throw tooLarge(centres);
        }
        return Optional.ofNullable(shapes.shape(centres))
                .map(shape -> new NeighbourhoodType(radius, view, CanonicalForm.of(shape, graph.guard())));
    }

    private ApproxException tooLarge(long[] centres) {
        boolean byRelationships = shapes.relationshipCount() == MAX_RELATIONSHIPS;
        return new ApproxException(String.format(
                Locale.ROOT,
                "The ball of radius %d around node %s%s has more than %,d %s, the most that a neighbourhood type"
                        + " holds. Use a smaller radius or fewer relationshipTypes, or leave hubs out with maxDegree"
                        + " and onHub: 'skip'.",
                radius,
                graph.elementId(EntityKind.NODE, centres[0]),
                centres.length > 1 ? " and the other centres" : "",
                byRelationships ? MAX_RELATIONSHIPS : MAX_NODES,
                byRelationships ? "relationships" : "nodes"));
    }

    @Override
    public void close() {
        shapes.close();
    }
}
