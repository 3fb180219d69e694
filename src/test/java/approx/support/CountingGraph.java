package approx.support;

import approx.oracle.DegreeCeilings;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Seek;
import approx.oracle.Selection;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.storable.Value;

/** Counts the records that are read, so that a test can assert on work without a clock. It does not fork. */
public final class CountingGraph extends ForwardingGraph {
    private long reads;

    public CountingGraph(Graph inner) {
        super(inner);
    }

    public long reads() {
        return reads;
    }

    @Override
    public NodeCursor nodeCursor() {
        return new ForwardingCursors.OnNode(inner.nodeCursor()) {
            @Override
            public boolean seek(long id) {
                reads++;
                return super.seek(id);
            }

            @Override
            public Value property(int key) {
                reads++;
                return super.property(key);
            }

            @Override
            public long degree(Selection selection) {
                // The store keeps the degrees of a dense node, and walks the whole chain of any other.
                reads += isDense() ? 1 : super.degree(Selection.ALL);
                return super.degree(selection);
            }
        };
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new ForwardingCursors.OnRelationship(inner.relationshipCursor()) {
            @Override
            public boolean seek(long id) {
                reads++;
                return super.seek(id);
            }
        };
    }

    @Override
    public ExpandCursor expandCursor() {
        return new ForwardingCursors.Expand(inner.expandCursor()) {
            @Override
            public boolean next() {
                boolean found = super.next();
                reads += found ? 1 : 0;
                return found;
            }
        };
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return inner.scan(kind, token).map(this::counted);
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return inner.seek(kind, token, conditions).map(this::counted);
    }

    @Override
    public Optional<IdCursor> listDenseNodes() {
        return inner.listDenseNodes().map(this::counted);
    }

    @Override
    public DegreeCeilings degreeCeilings() {
        DegreeCeilings ceilings = inner.degreeCeilings();
        return new DegreeCeilings() {
            @Override
            public long of(long node) {
                // The node and its first relationship.
                reads += ceilings == NONE ? 0 : 2;
                return ceilings.of(node);
            }

            @Override
            public void close() {
                ceilings.close();
            }
        };
    }

    private IdCursor counted(IdCursor ids) {
        return new IdCursor() {
            @Override
            public long next() {
                reads++;
                return ids.next();
            }

            @Override
            public void close() {
                ids.close();
            }
        };
    }
}
