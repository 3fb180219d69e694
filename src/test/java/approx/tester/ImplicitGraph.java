package approx.tester;

import approx.harness.data.FamilyGraph;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** A {@link FamilyGraph} as an oracle, in no memory. It has a label index. A relationship's id is that of its two ends. */
final class ImplicitGraph extends ForwardingGraph {
    private static final List<String> LABELS = List.of("A", "B", "C", "Root");
    private static final int ROOT = 3;

    private final FamilyGraph graph;
    private final long[] labelCounts = new long[LABELS.size()];
    private final int[] roots;

    ImplicitGraph(FamilyGraph graph) {
        super(tokens());
        this.graph = graph;
        IntStream.range(0, graph.size()).forEach(node -> labelCounts[Math.min(graph.colour(node), 2)]++);
        roots = IntStream.range(0, graph.size()).filter(graph::isRoot).toArray();
        labelCounts[ROOT] = roots.length;
    }

    private static MemoryGraph tokens() {
        MemoryGraph tokens = new MemoryGraph();
        tokens.addRelationship(tokens.addNode(LABELS), "R", 0);
        Graphs.set(tokens, 0, "colour", 0);
        Graphs.set(tokens, 0, "serial", 0);
        return tokens;
    }

    /** A copy that can be edited. */
    static MemoryGraph inMemory(FamilyGraph graph) {
        MemoryGraph copy = new MemoryGraph();
        for (int node = 0; node < graph.size(); node++) {
            copy.addNode(graph.label(node));
            copy.setLabel(node, "Root", graph.isRoot(node));
            Graphs.set(copy, node, "colour", (long) graph.colour(node));
        }
        IntStream.range(0, graph.size())
                .forEach(node -> Arrays.stream(graph.targets(node)).forEach(to -> copy.addRelationship(node, "R", to)));
        return copy;
    }

    private boolean has(int node, int label) {
        return label == ROOT ? graph.isRoot(node) : label == Math.min(graph.colour(node), 2);
    }

    @Override
    public long nodeIdBound() {
        return graph.size();
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return OptionalLong.empty();
    }

    @Override
    public long nodeCount(int label) {
        return label == Graph.ANY ? graph.size() : label < 0 ? 0 : labelCounts[label];
    }

    /** Only guides plans: no rule of the suite is a bare pattern. */
    @Override
    public long relationshipCount(int sourceLabel, int type, int targetLabel) {
        return Math.min(nodeCount(sourceLabel), nodeCount(targetLabel)) * graph.largestDegree() / 2;
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        PrimitiveIterator.OfInt ids = token == ROOT
                ? Arrays.stream(roots).iterator()
                : IntStream.range(0, graph.size())
                        .filter(node -> has(node, token))
                        .iterator();
        IdCursor cursor = new IdCursor() {
            @Override
            public long next() {
                return ids.hasNext() ? ids.nextInt() : END;
            }

            @Override
            public void close() {}
        };
        return kind == EntityKind.NODE ? Optional.of(cursor) : Optional.empty();
    }

    @Override
    public NodeCursor nodeCursor() {
        return new OnNode();
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new OnRelationship();
    }

    @Override
    public ExpandCursor expandCursor() {
        return new Expand();
    }

    private final class OnNode implements NodeCursor {
        private int node;

        @Override
        public boolean seek(long id) {
            node = (int) id;
            return id >= 0 && id < graph.size();
        }

        @Override
        public Value property(int key) {
            return key < 0
                    ? Values.NO_VALUE
                    : Values.longValue(key == token(TokenKind.PROPERTY_KEY, "colour") ? graph.colour(node) : node);
        }

        @Override
        public int[] propertyKeys() {
            return new int[] {0, 1};
        }

        @Override
        public boolean hasLabel(int label) {
            return has(node, label);
        }

        @Override
        public int[] labels() {
            return IntStream.range(0, LABELS.size()).filter(this::hasLabel).toArray();
        }

        @Override
        public long degree(Selection selection) {
            return (selection.matches(0, 0, 0, 1) ? graph.targets(node).length : 0L)
                    + (selection.matches(0, 0, 1, 0) ? graph.sources(node).length : 0);
        }

        @Override
        public boolean isDense() {
            return false;
        }

        @Override
        public void close() {}
    }

    private class OnRelationship implements RelationshipCursor {
        long id;

        @Override
        public boolean seek(long wanted) {
            id = wanted;
            return wanted >= 0
                    && source() < graph.size()
                    && Arrays.stream(graph.targets((int) source())).anyMatch(it -> it == target());
        }

        @Override
        public int type() {
            return 0;
        }

        @Override
        public long source() {
            return id >>> Integer.SIZE;
        }

        @Override
        public long target() {
            return (int) id;
        }

        @Override
        public Value property(int key) {
            return Values.NO_VALUE;
        }

        @Override
        public int[] propertyKeys() {
            return new int[0];
        }

        @Override
        public void close() {}
    }

    private final class Expand extends OnRelationship implements ExpandCursor {
        private int[] targets = {};
        private int[] sources = {};
        private long origin;
        private int next;

        @Override
        public void start(NodeCursor from, Selection selection) {
            int node = ((OnNode) from).node;
            targets = selection.matches(0, 0, 0, 1) ? graph.targets(node) : new int[0];
            sources = selection.matches(0, 0, 1, 0) ? graph.sources(node) : new int[0];
            origin = node;
            next = 0;
        }

        @Override
        public boolean next() {
            if (next < targets.length) {
                id = origin << Integer.SIZE | targets[next];
            } else if (next < targets.length + sources.length) {
                id = (long) sources[next - targets.length] << Integer.SIZE | origin;
            }
            return next++ < targets.length + sources.length;
        }

        @Override
        public long relationship() {
            return id;
        }

        @Override
        public long other() {
            return source() == origin ? target() : source();
        }
    }
}
