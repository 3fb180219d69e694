package approx.neighbourhood;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.collections.api.set.primitive.IntSet;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;
import org.jspecify.annotations.Nullable;

/** Reads balls of one graph as a view sees them, for one thread. */
final class CentredGraphReader implements Ball.Visitor, AutoCloseable {
    private static final int[] NO_LABELS = {};
    private static final int BYTES_PER_RECORD = 32;

    private final Graph graph;
    private final int radius;
    private final boolean directed;
    private final @Nullable IntSet visibleLabels;
    private final InducedBall induced;
    private final MemoryReservation memory;
    private final Names labelNames = new Names(TokenKind.LABEL);
    private final Names typeNames = new Names(TokenKind.RELATIONSHIP_TYPE);
    private final List<int[]> labels = new ArrayList<>();
    private long[] relationships = new long[16];
    private int relationshipCount;
    private int maxRelationships;
    private long bytes;

    CentredGraphReader(Graph graph, int radius, View view) {
        this.graph = graph;
        this.radius = radius;
        this.directed = view.directed();
        List<String> visible = view.labels();
        this.visibleLabels = visible == null ? null : IntHashSet.newSetWith(labelTokens(graph, visible));
        this.induced = new InducedBall(graph, view.relationshipTypes());
        this.memory = new MemoryReservation(graph.guard());
    }

    static int[] labelTokens(Graph graph, List<String> names) {
        return names.stream()
                .mapToInt(name -> graph.token(TokenKind.LABEL, name))
                .toArray();
    }

    /** Reads the ball around the centres. False if it has more nodes or relationships than given. */
    boolean read(long[] centres, int maxNodes, int maxRelationships) {
        this.maxRelationships = maxRelationships;
        labels.clear();
        labelNames.clear();
        typeNames.clear();
        relationshipCount = 0;
        bytes = 0;
        return induced.walk(centres, radius, maxNodes, this);
    }

    int nodeCount() {
        return induced.ball().size();
    }

    int relationshipCount() {
        return relationshipCount;
    }

    /** The tokens of the node's labels that the view sees. */
    int[] visibleLabels(NodeCursor node) {
        IntSet visible = visibleLabels;
        if (visible == null) {
            return node.labels();
        }
        return visible.isEmpty()
                ? NO_LABELS
                : Arrays.stream(node.labels()).filter(visible::contains).toArray();
    }

    @Override
    public boolean node(int index, NodeCursor cursor) {
        int[] tokens = visibleLabels(cursor);
        grow(BYTES_PER_RECORD + 3L * Integer.BYTES * tokens.length);
        int[] numbers = new int[tokens.length];
        Arrays.setAll(numbers, i -> labelNames.number(tokens[i]));
        padLabels(index);
        labels.add(numbers);
        return true;
    }

    /** A node that was deleted during the walk is not reported, and stays without labels. */
    private void padLabels(int size) {
        while (labels.size() < size) {
            labels.add(NO_LABELS);
        }
    }

    @Override
    public boolean relationship(int origin, int other, ExpandCursor cursor) {
        if (relationshipCount == maxRelationships) {
            return false;
        }
        grow(BYTES_PER_RECORD);
        if (relationshipCount == relationships.length) {
            relationships = Arrays.copyOf(relationships, 2 * relationshipCount);
        }
        int type = typeNames.number(cursor.type());
        relationships[relationshipCount++] = cursor.target() == cursor.other()
                ? CentredGraph.pack(origin, other, type)
                : CentredGraph.pack(other, origin, type);
        return true;
    }

    private void grow(long more) {
        bytes += more;
        memory.cover(bytes);
    }

    /** The ball that was just read in full, or null if one of its centres is no node. */
    @Nullable
    CentredGraph shape(long[] centres) {
        int[] indexes = new int[centres.length];
        for (int i = 0; i < centres.length; i++) {
            indexes[i] = induced.ball().indexOf(centres[i]);
            if (indexes[i] == Ball.ABSENT) {
                return null;
            }
        }
        padLabels(nodeCount());
        int[] labelRanks = labelNames.ranks();
        int[][] ranked = new int[labels.size()][];
        for (int node = 0; node < ranked.length; node++) {
            int[] numbers = labels.get(node);
            ranked[node] = new int[numbers.length];
            Arrays.setAll(ranked[node], i -> labelRanks[numbers[i]]);
            Arrays.sort(ranked[node]);
        }
        int[] typeRanks = typeNames.ranks();
        long[] packed = new long[relationshipCount];
        for (int i = 0; i < packed.length; i++) {
            long read = relationships[i];
            packed[i] = CentredGraph.pack(
                    CentredGraph.source(read), CentredGraph.target(read), typeRanks[CentredGraph.type(read)]);
        }
        return new CentredGraph(directed, labelNames.sorted(), typeNames.sorted(), indexes, ranked, packed);
    }

    /** The names met in one ball, numbered as they come. Tokens differ between databases; names do not. */
    private final class Names {
        private final TokenKind kind;
        private final IntIntHashMap numbers = new IntIntHashMap();
        private final List<String> names = new ArrayList<>();

        Names(TokenKind kind) {
            this.kind = kind;
        }

        void clear() {
            numbers.clear();
            names.clear();
        }

        int number(int token) {
            int number = numbers.getIfAbsentPut(token, names.size());
            if (number == names.size()) {
                names.add(graph.tokenName(kind, token));
            }
            return number;
        }

        List<String> sorted() {
            return List.of(sortedArray());
        }

        /** For each number, the position of its name among the sorted ones. */
        int[] ranks() {
            String[] sorted = sortedArray();
            int[] ranks = new int[sorted.length];
            Arrays.setAll(ranks, number -> Arrays.binarySearch(sorted, names.get(number)));
            return ranks;
        }

        private String[] sortedArray() {
            String[] sorted = names.toArray(new String[0]);
            Arrays.sort(sorted);
            return sorted;
        }
    }

    @Override
    public void close() {
        induced.close();
        memory.close();
    }
}
