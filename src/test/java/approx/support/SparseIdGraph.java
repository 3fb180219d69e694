package approx.support;

import approx.oracle.ForwardingGraph;
import approx.oracle.Graph;
import java.util.OptionalLong;

/** A graph whose relationship ids cannot be drawn, as in the block format. */
public final class SparseIdGraph extends ForwardingGraph {
    public SparseIdGraph(Graph inner) {
        super(inner);
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return OptionalLong.empty();
    }
}
