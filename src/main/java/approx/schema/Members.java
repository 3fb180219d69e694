package approx.schema;

import approx.oracle.Direction;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import approx.sampling.Mix;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/** The nodes with one label or the relationships of one type: all of them, or random ones. */
final class Members implements AutoCloseable {
    /** Trying a random id costs about as much as listing this many from the label's or type's index. */
    private static final long IDS_PER_TRY = 16;

    /** About the members that a sample reads. */
    private static final long USUAL_DRAWS = 16_384;

    /** Beyond this many times the tries that the count promises, members are being deleted. */
    private static final long PATIENCE = 4;

    private final Graph graph;
    private final EntityKind kind;
    private final int token;
    private final NodeCursor node;
    private final RelationshipCursor relationship;
    private long charged;

    /** Random members, each as likely as any other. */
    interface Draws {
        /** The number of all members. */
        long count();

        boolean hasMore();

        /** A member, or {@link IdCursor#END} if this try found none. */
        long next();
    }

    Members(Graph graph, EntityKind kind, int token) {
        this.graph = graph;
        this.kind = kind;
        this.token = token;
        this.node = graph.nodeCursor();
        this.relationship = graph.relationshipCursor();
    }

    /** Their number, with those that the user may not see. */
    long atMost() {
        return kind == EntityKind.NODE ? graph.nodeCount(token) : graph.relationshipCount(Graph.ANY, token, Graph.ANY);
    }

    private boolean contains(long id) {
        return kind == EntityKind.NODE
                ? node.seek(id) && node.hasLabel(token)
                : relationship.seek(id) && relationship.type() == token;
    }

    void forEach(LongConsumer visit) {
        Optional<IdCursor> index = atMost() == 0 ? Optional.of(IdCursor.of()) : graph.scan(kind, token);
        if (index.isPresent()) {
            try (IdCursor ids = index.get()) {
                for (long id = ids.next(); id != IdCursor.END; id = ids.next()) {
                    visit.accept(id);
                }
            }
        } else if (kind == EntityKind.NODE) {
            LongStream.range(0, graph.nodeIdBound()).filter(this::contains).forEach(visit);
        } else {
            forEachAtItsSource(visit);
        }
    }

    private void forEachAtItsSource(LongConsumer visit) {
        Selection outgoing =
                Selection.of(graph, List.of(graph.tokenName(TokenKind.RELATIONSHIP_TYPE, token)), Direction.OUTGOING);
        try (ExpandCursor relationships = graph.expandCursor()) {
            for (long id = 0, bound = graph.nodeIdBound(); id < bound; id++) {
                if (node.seek(id)) {
                    for (relationships.start(node, outgoing); relationships.next(); ) {
                        visit.accept(relationships.relationship());
                    }
                }
            }
        }
    }

    /** By trying ids where members are common. Else, and where only a listing tells their number, from a listing. */
    Draws draws(long seed, long most) {
        long count = atMost();
        long bound = kind == EntityKind.NODE
                ? graph.nodeIdBound()
                : graph.relationshipIdBound().orElse(0);
        double triesPerMember = (double) bound / (double) count;
        boolean common = triesPerMember <= IDS_PER_TRY || triesPerMember * USUAL_DRAWS * IDS_PER_TRY <= (double) count;
        return graph.countsAreExact() && bound > 0 && common
                ? byTrying(seed, count, bound, PATIENCE * triesPerMember * (double) Math.min(most, count))
                : fromListing(seed, (int) Math.min(most, Math.min(count, Integer.MAX_VALUE - 8)));
    }

    private Draws byTrying(long seed, long count, long bound, double mostTries) {
        return new Draws() {
            private long tries;

            @Override
            public long count() {
                return count;
            }

            @Override
            public boolean hasMore() {
                return (double) tries < mostTries;
            }

            @Override
            public long next() {
                long id = Mix.below(Mix.of(seed, tries++), bound);
                return contains(id) ? id : IdCursor.END;
            }
        };
    }

    /** A reservoir that is kept in random order, so that any start of it is a sample. */
    private Draws fromListing(long seed, int size) {
        charged = (long) Long.BYTES * size;
        graph.guard().charge(charged);
        long[] kept = new long[size];
        long[] listed = {0};
        forEach(id -> {
            long place = Mix.below(Mix.of(seed, listed[0]), listed[0] + 1);
            if (listed[0] < size) {
                kept[(int) listed[0]] = kept[(int) place];
            }
            if (place < size) {
                kept[(int) place] = id;
            }
            listed[0]++;
        });
        return new Draws() {
            private int taken;

            @Override
            public long count() {
                return listed[0];
            }

            @Override
            public boolean hasMore() {
                return taken < Math.min(size, listed[0]);
            }

            @Override
            public long next() {
                return kept[taken++];
            }
        };
    }

    @Override
    public void close() {
        graph.guard().release(charged);
        relationship.close();
        node.close();
    }
}
