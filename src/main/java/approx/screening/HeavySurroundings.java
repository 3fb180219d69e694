package approx.screening;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import org.eclipse.collections.api.tuple.primitive.LongLongPair;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.tuple.primitive.PrimitiveTuples;

/** Reads around the heavy nodes that a search met: for the rest of their structures, and for the nodes that lead in. */
final class HeavySurroundings implements AutoCloseable {
    /** A node with less than this many times the ordinary degree gives its neighbours no unusual number of matches. */
    private static final int OUTSTANDING = 2;

    /** Further out, the nodes that lead to a structure are so many that uniform draws meet them. */
    private static final int DISTANCE = 2;

    private static final int MOST_NEAR = 1 << 16;

    /** The fewest draws of a count meet a hub with this share of all ends 16 times, and its neighbours too. */
    private static final double COMMON_SHARE = 1.0 / 256;

    /** A small clique differs from the ordinary nodes by less than a factor of 2, and must not hide among them. */
    private static final double NARROW_CLASS = 1.25;

    private static final Comparator<LongLongPair> HEAVIEST_FIRST =
            Comparator.comparingLong((LongLongPair node) -> -node.getTwo()).thenComparingLong(LongLongPair::getOne);

    private final Selection selection;
    private final Optional<LoadedAdjacency> loaded;
    private final DegreeProfile profile;
    private final double commonDegree;
    private final NodeCursor node;
    private final ExpandCursor relationships;

    HeavySurroundings(Graph graph, Selection selection, Optional<LoadedAdjacency> loaded, DegreeProfile profile) {
        this.selection = selection;
        this.loaded = loaded;
        this.profile = profile;
        OptionalLong ids = graph.relationshipIdBound();
        commonDegree = ids.isPresent() && profile.hubsAreCommon()
                ? Math.max(
                        Graph.DENSE_DEGREE, COMMON_SHARE * (double) Math.max(graph.nodeIdBound(), 2 * ids.getAsLong()))
                : Double.POSITIVE_INFINITY;
        node = graph.nodeCursor();
        relationships = graph.expandCursor();
    }

    /** Pairs of a node and its degree. */
    static List<LongLongPair> heaviestFirst(LongLongHashMap degrees) {
        return degrees.keyValuesView().toSortedList(HEAVIEST_FIRST);
    }

    /** A draw meets a clique at one relationship; this finds its other nodes. */
    void addHeavyNeighbours(LongLongHashMap heavy, double reads) {
        Queue<LongLongPair> open = new PriorityQueue<>(HEAVIEST_FIRST.reversed());
        heavy.keyValuesView().each(open::add);
        double left = reads;
        for (LongLongPair next = open.poll(); next != null && next.getTwo() < commonDegree; next = open.poll()) {
            left -= (double) next.getTwo() * (2 + profile.typical());
            if (left < 0) {
                return;
            }
            for (long neighbour : neighbours(next.getOne(), Long.MAX_VALUE)) {
                long degree = heavy.containsKey(neighbour) ? 0 : degree(neighbour);
                if (degree > profile.ordinary()) {
                    heavy.put(neighbour, degree);
                    open.add(PrimitiveTuples.pair(neighbour, degree));
                }
            }
        }
    }

    /** The heavy nodes by their degree, and the nodes near outstanding ones by that one's degree and the distance. */
    HeavyNodes classify(LongLongHashMap heavy, double reads) {
        HeavyNodes.Builder classes = new HeavyNodes.Builder();
        List<LongLongPair> frontier = new ArrayList<>();
        for (LongLongPair found : heaviestFirst(heavy)) {
            long degree = found.getTwo();
            classes.add(
                    found.getOne(),
                    new HeavyNodes.Likeness(
                            0,
                            roundDown(degree, degree < Graph.DENSE_DEGREE ? NARROW_CLASS : 2),
                            degree >= commonDegree));
            if (degree < commonDegree && degree >= OUTSTANDING * profile.ordinary()) {
                frontier.add(found);
            }
        }
        long left = (long) Math.min(MOST_NEAR, reads);
        for (int distance = 1; distance <= DISTANCE; distance++) {
            List<LongLongPair> next = new ArrayList<>();
            for (LongLongPair origin : frontier) {
                long[] near = neighbours(origin.getOne(), left);
                left -= near.length;
                HeavyNodes.Likeness likeness = new HeavyNodes.Likeness(distance, roundDown(origin.getTwo(), 4), false);
                for (long neighbour : near) {
                    if (!heavy.containsKey(neighbour) && classes.add(neighbour, likeness)) {
                        next.add(PrimitiveTuples.pair(neighbour, origin.getTwo()));
                    }
                }
            }
            frontier = next;
        }
        return classes.build();
    }

    private static long roundDown(long degree, double ratio) {
        return (long) Math.pow(ratio, Math.floor(Math.log((double) degree) / Math.log(ratio)));
    }

    private long degree(long id) {
        if (loaded.isPresent()) {
            return loaded.get().degree(id);
        }
        return node.seek(id) ? node.degree(selection) : 0;
    }

    /** All of them, or none if there are too many. */
    private long[] neighbours(long id, long most) {
        if (loaded.isPresent()) {
            boolean few = most > 0 && degree(id) <= Math.max(most, Graph.DENSE_DEGREE);
            return few ? loaded.get().neighbours(id) : new long[0];
        }
        LongArrayList found = new LongArrayList();
        if (most > 0 && node.seek(id) && (!node.isDense() || node.degree(selection) <= most)) {
            for (relationships.start(node, selection); relationships.next(); ) {
                found.add(relationships.other());
            }
        }
        return found.toArray();
    }

    @Override
    public void close() {
        relationships.close();
        node.close();
    }
}
