package approx.support;

import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import java.util.Optional;
import java.util.OptionalLong;

/** Disjoint copies of a small graph, one after the other: a graph of any size in no memory. It has no indexes. */
public final class TiledGraph extends ForwardingGraph {
    private final long copies;
    private final long nodes;
    private final long relationships;

    public TiledGraph(MemoryGraph tile, long copies) {
        super(tile);
        this.copies = copies;
        this.nodes = tile.nodeIdBound();
        this.relationships = tile.relationshipIdBound().orElseThrow();
    }

    @Override
    public long nodeIdBound() {
        return nodes * copies;
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return OptionalLong.of(relationships * copies);
    }

    @Override
    public long nodeCount(int label) {
        return inner.nodeCount(label) * copies;
    }

    @Override
    public long relationshipCount(int sourceLabel, int type, int targetLabel) {
        return inner.relationshipCount(sourceLabel, type, targetLabel) * copies;
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return Optional.empty();
    }

    @Override
    public Optional<Graph> fork() {
        return Optional.of(this);
    }

    private final class Node extends ForwardingCursors.OnNode {
        private long copy;

        Node(NodeCursor cursor) {
            super(cursor);
        }

        @Override
        public boolean seek(long id) {
            copy = id / nodes;
            return id >= 0 && copy < copies && super.seek(id % nodes);
        }
    }

    @Override
    public NodeCursor nodeCursor() {
        return new Node(inner.nodeCursor());
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new ForwardingCursors.OnRelationship(inner.relationshipCursor()) {
            private long copy;

            @Override
            public boolean seek(long id) {
                copy = id / relationships;
                return id >= 0 && copy < copies && super.seek(id % relationships);
            }

            @Override
            public long source() {
                return copy * nodes + super.source();
            }

            @Override
            public long target() {
                return copy * nodes + super.target();
            }
        };
    }

    @Override
    public ExpandCursor expandCursor() {
        return new ForwardingCursors.Expand(inner.expandCursor()) {
            private long copy;

            @Override
            public void start(NodeCursor origin, Selection selection) {
                copy = ((Node) origin).copy;
                super.start(origin, selection);
            }

            @Override
            public long relationship() {
                return copy * relationships + super.relationship();
            }

            @Override
            public long other() {
                return copy * nodes + super.other();
            }

            @Override
            public long source() {
                return copy * nodes + super.source();
            }

            @Override
            public long target() {
                return copy * nodes + super.target();
            }
        };
    }
}
