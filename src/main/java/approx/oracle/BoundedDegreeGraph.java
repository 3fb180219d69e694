package approx.oracle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Holds a graph to a declared largest degree: a node above it, a hub, is either an error or left out. */
public final class BoundedDegreeGraph extends ForwardingGraph {
    private static final int REMEMBERED = 256;

    private final long maxDegree;
    private final boolean skip;
    private final NodeCursor inspector;

    /** Some nodes that were found within the bound. A walk meets the same few again and again. */
    private final long[] admitted = new long[REMEMBERED];

    public BoundedDegreeGraph(Graph inner, long maxDegree, boolean skip) {
        super(inner);
        this.maxDegree = maxDegree;
        this.skip = skip;
        this.inspector = inner.nodeCursor();
        Arrays.fill(admitted, -1);
    }

    static ApproxException aboveTheBound(Graph graph, long node, long degree, long maxDegree) {
        return new ApproxException(
                "The node with element id " + graph.elementId(EntityKind.NODE, node) + " has " + degree
                        + " relationships, more than maxDegree (" + maxDegree + "). Raise or drop maxDegree, or set"
                        + " onHub: 'skip' to leave such nodes out.");
    }

    private boolean isRemembered(long node) {
        return admitted[(int) (node % REMEMBERED)] == node;
    }

    private boolean admits(NodeCursor node, long id) {
        if (isRemembered(id)) {
            return true;
        }
        long degree = node.degree(Selection.ALL);
        if (degree > maxDegree && !skip) {
            throw aboveTheBound(this, id, degree, maxDegree);
        }
        if (degree <= maxDegree) {
            admitted[(int) (id % REMEMBERED)] = id;
        }
        return degree <= maxDegree;
    }

    private boolean admits(long node) {
        return isRemembered(node) || (inspector.seek(node) && admits(inspector, node));
    }

    @Override
    public Graph checkingOnlyWalks() {
        return skip ? this : new WalkCheckedGraph(inner, maxDegree);
    }

    @Override
    public boolean countsAreExact() {
        return !skip && inner.countsAreExact();
    }

    @Override
    public NodeCursor nodeCursor() {
        return new ForwardingCursors.OnNode(inner.nodeCursor()) {
            @Override
            public boolean seek(long id) {
                return inner.seek(id) && admits(inner, id);
            }

            @Override
            public long degree(Selection selection) {
                return skip ? walkedDegree(inner, selection) : inner.degree(selection);
            }
        };
    }

    private long walkedDegree(NodeCursor node, Selection selection) {
        try (ExpandCursor relationships = inner.expandCursor()) {
            relationships.start(node, selection);
            long degree = 0;
            while (relationships.next()) {
                degree += admits(relationships.other()) ? 1 : 0;
            }
            return degree;
        }
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new ForwardingCursors.OnRelationship(inner.relationshipCursor()) {
            @Override
            public boolean seek(long id) {
                return inner.seek(id) && admits(source()) && admits(target());
            }
        };
    }

    @Override
    public ExpandCursor expandCursor() {
        return new ForwardingCursors.Expand(inner.expandCursor()) {
            @Override
            public boolean next() {
                while (inner.next()) {
                    if (admits(other())) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return inner.scan(kind, token).map(ids -> admitted(kind, ids));
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return inner.seek(kind, token, conditions).map(ids -> admitted(kind, ids));
    }

    private IdCursor admitted(EntityKind kind, IdCursor ids) {
        if (!skip) {
            return ids;
        }
        EntityCursor entity = cursor(kind);
        return new IdCursor() {
            @Override
            public long next() {
                long id = ids.next();
                while (id != END && !entity.seek(id)) {
                    id = ids.next();
                }
                return id;
            }

            @Override
            public void close() {
                entity.close();
                ids.close();
            }
        };
    }

    @Override
    public Optional<Graph> fork() {
        return inner.fork().map(fork -> new BoundedDegreeGraph(fork, maxDegree, skip));
    }
}
