package approx.plan;

import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Guesses at sizes from the count store. They order the steps of a plan, and never decide a result. */
public final class Statistics {
    /** The same guesses for every graph. */
    static final Statistics NONE = new Statistics(null);

    private static final double DEFAULT_FAN_OUT = 4;

    private final @Nullable Graph graph;

    private Statistics(@Nullable Graph graph) {
        this.graph = graph;
    }

    public static Statistics of(Graph graph) {
        return new Statistics(graph);
    }

    /** The share of the nodes that have the rarest of the labels. */
    public double share(List<String> labels) {
        if (graph == null) {
            return labels.isEmpty() ? 1 : 0.5;
        }
        return (double) graph.nodeCount(rarest(graph, labels)) / Math.max(1, graph.nodeCount(Graph.ANY));
    }

    /** The mean number of such relationships at a node with the labels. */
    double fanOut(List<String> labels, List<String> types, Direction direction) {
        if (graph == null) {
            return direction == Direction.BOTH ? 2 * DEFAULT_FAN_OUT : DEFAULT_FAN_OUT;
        }
        int label = rarest(graph, labels);
        return ends(graph, label, types, direction) / Math.max(1, graph.nodeCount(label));
    }

    /** The share of such relationships that lead to a node with the labels. */
    double reaching(List<String> labels, List<String> types, Direction direction) {
        if (graph == null || labels.isEmpty()) {
            return share(labels);
        }
        return ends(graph, rarest(graph, labels), types, direction.reverse())
                / Math.max(1, ends(graph, Graph.ANY, types, direction));
    }

    /** The number of such relationships at all nodes with a label. */
    public static double ends(Graph graph, int label, List<String> types, Direction direction) {
        double ends = 0;
        for (int type : typeTokens(graph, types)) {
            ends += direction == Direction.INCOMING ? 0 : graph.relationshipCount(label, type, Graph.ANY);
            ends += direction == Direction.OUTGOING ? 0 : graph.relationshipCount(Graph.ANY, type, label);
        }
        return ends;
    }

    /** The tokens of the types, or {@link Graph#ANY} alone for none. */
    public static int[] typeTokens(Graph graph, List<String> types) {
        return types.isEmpty()
                ? new int[] {Graph.ANY}
                : types.stream()
                        .mapToInt(type -> graph.token(TokenKind.RELATIONSHIP_TYPE, type))
                        .distinct()
                        .toArray();
    }

    /** The token of the label on the fewest nodes, or {@link Graph#ANY} for none. */
    public static int rarest(Graph graph, List<String> labels) {
        int rarest = Graph.ANY;
        for (String label : labels) {
            int token = graph.token(TokenKind.LABEL, label);
            if (rarest == Graph.ANY || graph.nodeCount(token) < graph.nodeCount(rarest)) {
                rarest = token;
            }
        }
        return rarest;
    }
}
