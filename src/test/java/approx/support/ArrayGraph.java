package approx.support;

import approx.oracle.Direction;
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
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;

/** A graph of one type, KNOWS, in flat arrays: ten million nodes fit in a few hundred megabytes. It has no indexes. */
public final class ArrayGraph extends ForwardingGraph {
    private final int nodes;
    private final int[] sources;
    private final int[] targets;
    private final Adjacency outgoing;
    private final Adjacency incoming;

    /** The relationships of node i stand from starts[i] to starts[i + 1]. */
    public record Adjacency(int[] starts, int[] relationships) {
        static Adjacency of(int nodes, int[] ends) {
            int[] starts = new int[nodes + 1];
            Arrays.stream(ends).filter(end -> end >= 0).forEach(end -> starts[end + 1]++);
            Arrays.parallelPrefix(starts, Integer::sum);
            int[] next = starts.clone();
            int[] relationships = new int[starts[nodes]];
            for (int id = 0; id < ends.length; id++) {
                if (ends[id] >= 0) {
                    relationships[next[ends[id]]++] = id;
                }
            }
            return new Adjacency(starts, relationships);
        }

        public int degree(int node) {
            return starts[node + 1] - starts[node];
        }
    }

    /** An id whose ends are negative is unused. No relationship may be a loop. */
    public ArrayGraph(int nodes, int[] sources, int[] targets) {
        super(names());
        this.nodes = nodes;
        this.sources = sources;
        this.targets = targets;
        outgoing = Adjacency.of(nodes, sources);
        incoming = Adjacency.of(nodes, targets);
    }

    private static MemoryGraph names() {
        MemoryGraph names = new MemoryGraph();
        names.addRelationship(names.addNode(), "KNOWS", names.addNode());
        return names;
    }

    public Adjacency adjacency(boolean out) {
        return out ? outgoing : incoming;
    }

    /** The end that a relationship leads to, or comes from. */
    public int end(int relationship, boolean out) {
        return out ? targets[relationship] : sources[relationship];
    }

    @Override
    public long nodeIdBound() {
        return nodes;
    }

    @Override
    public OptionalLong relationshipIdBound() {
        return OptionalLong.of(sources.length);
    }

    @Override
    public long nodeCount(int label) {
        return label == ANY ? nodes : 0;
    }

    @Override
    public long relationshipCount(int sourceLabel, int type, int targetLabel) {
        return sourceLabel == ANY && targetLabel == ANY && type != NO_TOKEN ? outgoing.relationships().length : 0;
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
        private int id;

        Node(NodeCursor blank) {
            super(blank);
            blank.seek(0);
        }

        @Override
        public boolean seek(long wanted) {
            id = (int) wanted;
            return wanted >= 0 && wanted < nodes;
        }

        @Override
        public long degree(Selection selection) {
            return (follows(selection, true) ? outgoing.degree(id) : 0)
                    + (follows(selection, false) ? incoming.degree(id) : 0);
        }

        @Override
        public boolean isDense() {
            return degree(Selection.ALL) >= DENSE_DEGREE;
        }
    }

    private static boolean follows(Selection selection, boolean out) {
        return selection.hasType(0) && selection.direction() != (out ? Direction.INCOMING : Direction.OUTGOING);
    }

    @Override
    public NodeCursor nodeCursor() {
        return new Node(inner.nodeCursor());
    }

    private final class Relationship extends ForwardingCursors.OnRelationship implements ExpandCursor {
        private int id;
        private int origin;
        private int outIndex;
        private int outEnd;
        private int inIndex;
        private int inEnd;

        Relationship(RelationshipCursor blank) {
            super(blank);
            blank.seek(0);
        }

        @Override
        public boolean seek(long wanted) {
            id = (int) wanted;
            return wanted >= 0 && wanted < sources.length && sources[id] >= 0;
        }

        @Override
        public void start(NodeCursor from, Selection selection) {
            origin = ((Node) from).id;
            outIndex = outgoing.starts()[origin];
            outEnd = follows(selection, true) ? outgoing.starts()[origin + 1] : 0;
            inIndex = incoming.starts()[origin];
            inEnd = follows(selection, false) ? incoming.starts()[origin + 1] : 0;
        }

        @Override
        public boolean next() {
            if (outIndex < outEnd) {
                return seek(outgoing.relationships()[outIndex++]);
            }
            return inIndex < inEnd && seek(incoming.relationships()[inIndex++]);
        }

        @Override
        public long relationship() {
            return id;
        }

        @Override
        public long other() {
            return sources[id] == origin ? targets[id] : sources[id];
        }

        @Override
        public long source() {
            return sources[id];
        }

        @Override
        public long target() {
            return targets[id];
        }
    }

    @Override
    public RelationshipCursor relationshipCursor() {
        return new Relationship(inner.relationshipCursor());
    }

    @Override
    public ExpandCursor expandCursor() {
        return new Relationship(inner.relationshipCursor());
    }
}
