package approx.neighbourhood;

import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The isomorphism type of a ball: the nodes within a radius of some ordered centres, which may coincide, and all
 * relationships among them, as a {@link View} sees them. Properties play no part. Two types are equal exactly if they
 * have the same radius and view and their balls are isomorphic, centre for centre. Immutable.
 */
public final class NeighbourhoodType {
    public static final int MAX_RADIUS = 32;
    public static final int MAX_CENTRES = 256;
    public static final int MAX_NODES = 10_000;
    public static final int MAX_RELATIONSHIPS = 200_000;

    /** Bounds the heap that decoding takes, for each character of a type string. */
    private static final int BYTES_PER_CHARACTER = 32;

    /** A connected piece of a type, and the positions of its centres among those of the whole. */
    public record Component(NeighbourhoodType type, List<Integer> centres) {}

    /** Tells whether nodes of one graph have a type. It reuses its cursors and belongs to one thread. */
    public interface Recogniser extends AutoCloseable {
        /** False also for an id that is no node, and for a ball that is too large to have a type. */
        boolean matches(long[] centres);

        @Override
        void close();
    }

    private final int radius;
    private final View view;
    private final CentredGraph shape;
    private final String text;
    private volatile int @Nullable [][] centreDistances;

    NeighbourhoodType(int radius, View view, CentredGraph canonical) {
        this.radius = radius;
        this.view = view;
        this.shape = canonical;
        this.text = TypeString.seal(new TypeBody(radius, view, canonical).encode());
    }

    /** The type of one ball. For many, use a {@link TypeReader}. */
    public static NeighbourhoodType of(Graph graph, long[] centres, int radius, View view) {
        try (TypeReader reader = new TypeReader(graph, radius, view)) {
            return reader.read(centres)
                    .orElseThrow(() -> new ApproxException("A centre of the neighbourhood has been deleted, or is"
                            + " a hub that onHub skips. Leave such nodes out before the call."));
        }
    }

    /** Reads what {@link #toString} wrote. Prefer {@link #parse(String, Guard)} for a user's text. */
    public static NeighbourhoodType parse(String text) {
        return parse(text, Guard.NONE);
    }

    public static NeighbourhoodType parse(String text, Guard guard) {
        try (MemoryReservation memory = new MemoryReservation(guard)) {
            memory.cover((long) text.length() * BYTES_PER_CHARACTER);
            TypeBody body = TypeBody.decode(TypeString.open(text));
            NeighbourhoodType type =
                    new NeighbourhoodType(body.radius(), body.view(), CanonicalForm.of(body.shape(), guard));
            if (!type.text.equals(text)) {
                throw TypeString.damaged("it is not in canonical form");
            }
            return type;
        }
    }

    public int radius() {
        return radius;
    }

    public int centres() {
        return shape.centres.length;
    }

    public View view() {
        return view;
    }

    public int nodes() {
        return shape.size();
    }

    public int relationships() {
        return shape.relationships.length;
    }

    public boolean hasSelfLoop() {
        return Arrays.stream(shape.relationships).anyMatch(it -> CentredGraph.source(it) == CentredGraph.target(it));
    }

    /** The connected pieces, in the order of their first centres. */
    public List<Component> components() {
        List<int[]> pieces = shape.components();
        List<Component> components = new ArrayList<>();
        for (int[] piece : pieces) {
            List<Integer> positions = IntStream.range(0, centres())
                    .filter(position -> Arrays.binarySearch(piece, shape.centres[position]) >= 0)
                    .boxed()
                    .toList();
            // A component of a canonical shape is canonical as it stands.
            components.add(new Component(
                    pieces.size() == 1 ? this : new NeighbourhoodType(radius, view, shape.select(piece)), positions));
        }
        return List.copyOf(components);
    }

    /**
     * The distance between two centres inside the ball, which bounds their distance in the graph. It is {@link
     * Integer#MAX_VALUE} for centres of different components.
     */
    public int centreDistance(int first, int second) {
        int[][] distances = centreDistances;
        if (distances == null) {
            ColouredGraph graph = ColouredGraph.of(shape);
            distances = Arrays.stream(shape.centres)
                    .mapToObj(graph::distancesFrom)
                    .map(all -> Arrays.stream(shape.centres)
                            .map(centre -> all[centre])
                            .toArray())
                    .toArray(int[][]::new);
            centreDistances = distances;
        }
        return distances[first][second];
    }

    public Recogniser recogniser(Graph graph) {
        return new BallRecogniser(graph, radius, view, shape);
    }

    /** Adds a copy of the ball, joined to nothing else, and returns its centres. They have this type. */
    public long[] addTo(MemoryGraph graph) {
        long[] ids = new long[nodes()];
        for (int node = 0; node < ids.length; node++) {
            ids[node] = graph.addNode(Arrays.stream(shape.labels[node])
                    .mapToObj(shape.labelNames::get)
                    .toList());
        }
        for (long relationship : shape.relationships) {
            graph.addRelationship(
                    ids[CentredGraph.source(relationship)],
                    shape.typeNames.get(CentredGraph.type(relationship)),
                    ids[CentredGraph.target(relationship)]);
        }
        return Arrays.stream(shape.centres).mapToLong(centre -> ids[centre]).toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NeighbourhoodType type && text.equals(type.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The type string: versioned, the same on every database, and made of letters, digits and {@code :-_}. */
    @Override
    public String toString() {
        return text;
    }
}
