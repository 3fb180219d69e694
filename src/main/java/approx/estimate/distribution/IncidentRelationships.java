package approx.estimate.distribution;

import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/** A random node, and then any of its selected relationships alike. It needs no dense relationship ids. */
public record IncidentRelationships(LeaderDistribution nodes, Selection selection) implements LeaderDistribution {
    /** The relationships that a thread remembers, so that a hub is not walked for each draw. */
    private static final int MOST_REMEMBERED = 1 << 20;

    @Override
    public Drawer open(Graph graph) {
        return new IncidentDrawer(graph, nodes.open(graph), selection);
    }

    @Override
    public double leastChance(long degree) {
        return nodes.leastChance(degree) / (double) Math.max(1, degree);
    }

    private static final class IncidentDrawer implements Drawer {
        private final Guard guard;
        private final Drawer nodes;
        private final Selection selection;
        private final NodeCursor node;
        private final RelationshipCursor relationship;
        private final ExpandCursor relationships;
        private final LongObjectHashMap<LongArrayList> ofHubs = new LongObjectHashMap<>();
        private long remembered;

        IncidentDrawer(Graph graph, Drawer nodes, Selection selection) {
            this.guard = graph.guard();
            this.nodes = nodes;
            this.selection = selection;
            node = graph.nodeCursor();
            relationship = graph.relationshipCursor();
            relationships = graph.expandCursor();
        }

        @Override
        public long draw(long bits) {
            long id = nodes.draw(bits);
            LongArrayList all = ofHubs.containsKey(id) ? ofHubs.get(id) : read(id);
            return all.isEmpty() ? BLANK : all.get((int) Mix.below(Mix.of(bits, 1), all.size()));
        }

        private LongArrayList read(long id) {
            LongArrayList all = new LongArrayList();
            if (node.seek(id)) {
                for (relationships.start(node, selection); relationships.next(); ) {
                    all.add(relationships.relationship());
                }
            }
            if (all.size() >= Graph.DENSE_DEGREE) {
                if (remembered > MOST_REMEMBERED) {
                    forget();
                }
                guard.charge(2L * Long.BYTES * all.size());
                remembered += all.size();
                ofHubs.put(id, all);
            }
            return all;
        }

        private void forget() {
            guard.release(2L * Long.BYTES * remembered);
            remembered = 0;
            ofHubs.clear();
        }

        @Override
        public double chance(long id) {
            if (!relationship.seek(id) || !selection.hasType(relationship.type())) {
                return 0;
            }
            long source = relationship.source();
            long target = relationship.target();
            return through(source) + (source == target ? 0 : through(target));
        }

        private double through(long end) {
            double chance = nodes.chance(end);
            return chance > 0 && node.seek(end) ? chance / (double) Math.max(1, node.degree(selection)) : 0;
        }

        @Override
        public void close() {
            forget();
            nodes.close();
            relationships.close();
            relationship.close();
            node.close();
        }
    }
}
