package approx.oracle;

import java.util.Optional;

/**
 * Fails at a node above a declared degree, but only where that shows without a further read: at a dense node, or when a
 * walk passes the bound. That is all that the proof of a count or a re-linking uses, at a third of the reads of {@link BoundedDegreeGraph}.
 */
final class WalkCheckedGraph extends ForwardingGraph {
    private final long maxDegree;

    WalkCheckedGraph(Graph inner, long maxDegree) {
        super(inner);
        this.maxDegree = maxDegree;
    }

    private void check(long node, long degree) {
        if (degree > maxDegree) {
            throw BoundedDegreeGraph.aboveTheBound(this, node, degree, maxDegree);
        }
    }

    private final class CheckedNode extends ForwardingCursors.OnNode {
        private long id;

        CheckedNode(NodeCursor cursor) {
            super(cursor);
        }

        @Override
        public boolean seek(long wanted) {
            id = wanted;
            boolean found = inner.seek(wanted);
            check(wanted, found && inner.isDense() ? inner.degree(Selection.ALL) : 0);
            return found;
        }
    }

    @Override
    public NodeCursor nodeCursor() {
        return new CheckedNode(inner.nodeCursor());
    }

    @Override
    public ExpandCursor expandCursor() {
        return new ForwardingCursors.Expand(inner.expandCursor()) {
            private long origin;
            private long walked;

            @Override
            public void start(NodeCursor from, Selection selection) {
                super.start(from, selection);
                origin = ((CheckedNode) from).id;
                walked = 0;
            }

            @Override
            public boolean next() {
                boolean found = inner.next();
                if (found && ++walked > maxDegree) {
                    checkInFull(origin);
                }
                return found;
            }
        };
    }

    private void checkInFull(long id) {
        try (NodeCursor node = inner.nodeCursor()) {
            check(id, node.seek(id) ? node.degree(Selection.ALL) : 0);
        }
    }

    @Override
    public Optional<Graph> fork() {
        return inner.fork().map(fork -> new WalkCheckedGraph(fork, maxDegree));
    }
}
