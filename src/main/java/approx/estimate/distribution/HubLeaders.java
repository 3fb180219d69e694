package approx.estimate.distribution;

import approx.candidate.Partition;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import java.util.List;

/** The hubs of a partition in proportion to their degree: an end of a random relationship, unless it is no hub. */
public record HubLeaders(long relationshipIdBound, Partition partition) implements LeaderDistribution {
    @Override
    public Drawer open(Graph graph) {
        NodeCursor node = graph.nodeCursor();
        RelationshipCursor relationship = graph.relationshipCursor();
        Selection outgoing = Selection.of(graph, List.of(), Direction.OUTGOING);
        Selection incoming = outgoing.reverse();
        return new Drawer() {
            @Override
            public long draw(long bits) {
                if (!relationship.seek(Mix.below(bits, relationshipIdBound))) {
                    return BLANK;
                }
                long end = (bits & 1) == 0 ? relationship.source() : relationship.target();
                return chance(end) > 0 ? end : BLANK;
            }

            @Override
            public double chance(long id) {
                boolean dense = partition.contains(id) && node.seek(id) && node.isDense();
                // A dense node may have lost its relationships.
                long ends = dense ? node.degree(outgoing) + node.degree(incoming) : 0;
                return ends < Graph.DENSE_DEGREE ? 0 : (double) ends / (2.0 * (double) relationshipIdBound);
            }

            @Override
            public void close() {
                node.close();
                relationship.close();
            }
        };
    }

    @Override
    public double leastChance(long degree) {
        return 0;
    }
}
