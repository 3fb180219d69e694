package approx.tester.evidence;

import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.neo4j.values.storable.Value;

/** Counts the nodes, properties and relationships that are read, so that a sample can be weighed against a scan. */
final class ReadMeter extends ForwardingGraph {
    private long reads;

    ReadMeter(Graph graph) {
        super(graph);
    }

    long reads() {
        return reads;
    }

    /** For a scan, which has no use for the count. */
    Graph unmetered() {
        return inner;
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
                long degree = super.degree(selection);
                reads += isDense() ? 1 : degree;
                return degree;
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
}
