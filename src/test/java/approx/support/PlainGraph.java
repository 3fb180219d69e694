package approx.support;

import approx.neighbourhood.View;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jgrapht.alg.isomorphism.VF2GraphIsomorphismInspector;
import org.jgrapht.graph.DefaultDirectedGraph;

/** A snapshot of a small graph in plain collections, for reference answers that share no code with the plugin. */
public record PlainGraph(SortedMap<Long, Node> nodes, List<Link> links) {
    public record Node(List<String> labels, Map<String, Object> properties) {}

    public record Link(long source, String type, long target) {}

    /** A node of a ball: {@code features} holds its labels, its places among the centres and its loops. */
    private record Vertex(long id, String features) {}

    /** All relationships from one node of a ball to another, as JGraphT's test takes no parallel edges. */
    private record Bundle(long source, long target, String types) {}

    /** A ball as a view sees it. */
    public static final class PlainBall {
        private final DefaultDirectedGraph<Vertex, Bundle> graph = new DefaultDirectedGraph<>(null, null, false);

        /** By JGraphT's VF2. */
        public boolean isIsomorphicTo(PlainBall other) {
            return graph.vertexSet().size() == other.graph.vertexSet().size()
                    && graph.edgeSet().size() == other.graph.edgeSet().size()
                    && new VF2GraphIsomorphismInspector<>(
                                    graph,
                                    other.graph,
                                    (left, right) -> left.features().compareTo(right.features()),
                                    (left, right) -> left.types().compareTo(right.types()))
                            .isomorphismExists();
        }
    }

    public static PlainGraph of(Graph graph) {
        PlainGraph plain = new PlainGraph(new TreeMap<>(), new ArrayList<>());
        try (NodeCursor node = graph.nodeCursor();
                RelationshipCursor link = graph.relationshipCursor()) {
            for (long id = 0; id < graph.nodeIdBound(); id++) {
                if (node.seek(id)) {
                    plain.nodes.put(id, read(graph, node));
                }
            }
            for (long id = 0; id < graph.relationshipIdBound().orElseThrow(); id++) {
                if (link.seek(id)) {
                    String type = graph.tokenName(TokenKind.RELATIONSHIP_TYPE, link.type());
                    plain.links.add(new Link(link.source(), type, link.target()));
                }
            }
        }
        return plain;
    }

    private static Node read(Graph graph, NodeCursor node) {
        Map<String, Object> properties = new HashMap<>();
        for (int key : node.propertyKeys()) {
            properties.put(
                    graph.tokenName(TokenKind.PROPERTY_KEY, key),
                    node.property(key).asObject());
        }
        List<String> labels = Arrays.stream(node.labels())
                .mapToObj(label -> graph.tokenName(TokenKind.LABEL, label))
                .sorted()
                .toList();
        return new Node(labels, properties);
    }

    public List<Long> ids() {
        return List.copyOf(nodes.keySet());
    }

    public Node node(long id) {
        return Objects.requireNonNull(nodes.get(id));
    }

    /** The nodes within a radius of the centres, along relationships of the types; none means all. */
    public Set<Long> near(List<Long> centres, int radius, List<String> types) {
        Set<Long> near = new HashSet<>(centres);
        for (int step = 0; step < radius; step++) {
            Set<Long> before = Set.copyOf(near);
            for (Link link : linksOf(types)) {
                if (before.contains(link.source()) || before.contains(link.target())) {
                    near.add(link.source());
                    near.add(link.target());
                }
            }
        }
        return near;
    }

    private List<Link> linksOf(List<String> types) {
        return links.stream()
                .filter(link -> types.isEmpty() || types.contains(link.type()))
                .toList();
    }

    public PlainBall ball(List<Long> centres, int radius, View view) {
        Set<Long> near = near(centres, radius, view.relationshipTypes());
        Map<List<Long>, List<String>> bundles = new HashMap<>();
        for (Link link : linksOf(view.relationshipTypes())) {
            if (near.contains(link.source()) && near.contains(link.target())) {
                Set<List<Long>> ways = new HashSet<>(Set.of(List.of(link.source(), link.target())));
                if (!view.directed()) {
                    ways.add(List.of(link.target(), link.source()));
                }
                ways.forEach(way -> bundles.computeIfAbsent(way, missing -> new ArrayList<>())
                        .add(link.type()));
            }
        }
        bundles.values().forEach(types -> types.sort(null));
        PlainBall ball = new PlainBall();
        Map<Long, Vertex> vertices = new HashMap<>();
        List<String> visible = view.labels();
        for (long id : near) {
            List<String> labels = node(id).labels().stream()
                    .filter(label -> visible == null || visible.contains(label))
                    .toList();
            List<Integer> places = IntStream.range(0, centres.size())
                    .filter(place -> centres.get(place) == id)
                    .boxed()
                    .toList();
            vertices.put(id, new Vertex(id, labels + " " + places + " " + bundles.remove(List.of(id, id))));
            ball.graph.addVertex(vertices.get(id));
        }
        bundles.forEach((ends, types) -> ball.graph.addEdge(
                vertices.get(ends.get(0)),
                vertices.get(ends.get(1)),
                new Bundle(ends.get(0), ends.get(1), types.toString())));
        return ball;
    }
}
