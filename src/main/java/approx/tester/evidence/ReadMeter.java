package approx.tester.evidence;

import approx.oracle.ExpandCursor;
import approx.oracle.ForwardingCursors;
import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import org.neo4j.values.storable.Value;

/** Counts the nodes, properties and relationships that are read, so that a sample can be weighed against a scan. */
public final class ReadMeter extends ForwardingGraph {
    private final Total total;

    private static final class Total {
        long reads;
    }

    public ReadMeter(Graph graph) {
        this(graph, new Total());
    }

    private ReadMeter(Graph graph, Total total) {
        super(graph);
        this.total = total;
    }

    public long reads() {
        return total.reads;
    }

    void add(long more) {
        total.reads += more;
    }

    /** Its reads count here too. */
    @Override
    public Graph checkingOnlyWalks() {
        return new ReadMeter(inner.checkingOnlyWalks(), total);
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
                add(1);
                return super.seek(id);
            }

            @Override
            public Value property(int key) {
                add(1);
                return super.property(key);
            }

            @Override
            public long degree(Selection selection) {
                long degree = super.degree(selection);
                add(isDense() ? 1 : degree);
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
                add(found ? 1 : 0);
                return found;
            }
        };
    }
}
