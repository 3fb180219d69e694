package approx.benchmark.instruments;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.storageengine.api.RelationshipSelection;

/** The store's limit: the benchmark graph's triangles, counted by a loop that does nothing else. */
public class TriangleLoop {
    @Context
    public KernelTransaction transaction;

    public record Found(long triangles) {}

    @Procedure(name = "bench.allTriangles", mode = Mode.READ)
    public Stream<Found> all() {
        try (Probe probe = new Probe();
                NodeCursor leaders = transaction.cursors().allocateNodeCursor(transaction.cursorContext())) {
            long found = 0;
            // An import leaves a few ids unused, so some nodes lie beyond their number.
            transaction.dataRead().allNodesScan(leaders);
            while (leaders.next()) {
                found += probe.trianglesFrom(leaders.nodeReference());
            }
            return Stream.of(new Found(found));
        }
    }

    @Procedure(name = "bench.probeTriangles", mode = Mode.READ)
    public Stream<Found> random(@Name("nodes") long nodes, @Name("probes") long probes, @Name("seed") long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        try (Probe probe = new Probe()) {
            long found = 0;
            for (long done = 0; done < probes; done++) {
                found += probe.trianglesFrom(random.nextLong(nodes));
            }
            return Stream.of(new Found(found));
        }
    }

    /** Relies on a graph without loops and parallel relationships. */
    private final class Probe implements AutoCloseable {
        private final NodeCursor node = transaction.cursors().allocateNodeCursor(transaction.cursorContext());
        private final RelationshipTraversalCursor relationship =
                transaction.cursors().allocateRelationshipTraversalCursor(transaction.cursorContext());
        private final RelationshipSelection knows =
                RelationshipSelection.selection(transaction.tokenRead().relationshipType("KNOWS"), Direction.OUTGOING);
        private final LongArrayList friends = new LongArrayList();

        long trianglesFrom(long leader) {
            friends.clear();
            if (expand(leader)) {
                while (relationship.next()) {
                    friends.add(relationship.targetNodeReference());
                }
            }
            long found = 0;
            for (int i = 0; friends.size() > 1 && i < friends.size(); i++) {
                if (expand(friends.get(i))) {
                    while (relationship.next()) {
                        found += friends.contains(relationship.targetNodeReference()) ? 1 : 0;
                    }
                }
            }
            return found;
        }

        private boolean expand(long id) {
            transaction.dataRead().singleNode(id, node);
            if (!node.next()) {
                return false;
            }
            node.relationships(relationship, knows);
            return true;
        }

        @Override
        public void close() {
            relationship.close();
            node.close();
        }
    }
}
