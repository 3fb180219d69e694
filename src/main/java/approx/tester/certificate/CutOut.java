package approx.tester.certificate;

import approx.execute.GlobalCounts;
import approx.logic.Formula.Global;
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
import approx.tester.evidence.MemberMatcher;
import java.util.List;
import java.util.Optional;
import org.eclipse.collections.api.set.primitive.LongSet;

/** The subgraph induced by some nodes, as a view: what a piece is once the relationships that leave it are cut. */
final class CutOut extends ForwardingGraph {
    private final LongSet nodes;

    CutOut(Graph graph, LongSet nodes) {
        super(graph);
        this.nodes = nodes;
    }

    /** The members of a bound's population among the given leaders, up to the bound's count. */
    long members(Global bound, LongSet leaders) {
        try (MemberMatcher members = new MemberMatcher(this, bound.population(), GlobalCounts.NONE)) {
            long total = 0;
            for (var ids = leaders.longIterator(); ids.hasNext() && total < bound.count(); ) {
                total += members.ledBy(ids.next(), bound.count());
            }
            return total;
        }
    }

    @Override
    public boolean countsAreExact() {
        return false;
    }

    @Override
    public Optional<IdCursor> scan(EntityKind kind, int token) {
        return Optional.empty();
    }

    @Override
    public Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions) {
        return Optional.empty();
    }

    @Override
    public NodeCursor nodeCursor() {
        return new ForwardingCursors.OnNode(inner.nodeCursor()) {
            @Override
            public boolean seek(long id) {
                return nodes.contains(id) && super.seek(id);
            }

            @Override
            public long degree(Selection selection) {
                try (ExpandCursor expand = expandCursor()) {
                    expand.start(this, selection);
                    long degree = 0;
                    while (expand.next()) {
                        degree++;
                    }
                    return degree;
                }
            }
        };
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new ForwardingCursors.OnRelationship(inner.relationshipCursor()) {
            @Override
            public boolean seek(long id) {
                return super.seek(id) && nodes.contains(source()) && nodes.contains(target());
            }
        };
    }

    @Override
    public ExpandCursor expandCursor() {
        return new ForwardingCursors.Expand(inner.expandCursor()) {
            @Override
            public boolean next() {
                while (super.next()) {
                    if (nodes.contains(other())) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    /** The graph underneath stays open. */
    @Override
    public void close() {}
}
