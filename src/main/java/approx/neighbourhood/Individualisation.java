package approx.neighbourhood;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Individualises each vertex of the largest cell in turn, and keeps the order with the least trace and, among those,
 * the least certificate. A vertex is skipped if an automorphism maps it to an earlier one. Before a vertex is searched
 * in full, one arbitrary path to a discrete partition is tried: on a symmetric graph that finds the automorphism, and
 * the work is linear in the depth of the search instead of exponential.
 */
final class Individualisation extends OrderSearch {
    /** Copying a partition is this many times cheaper, for each vertex, than a step of refinement. */
    private static final int COPIES_PER_STEP = 32;

    private final int[] candidates;
    private int tried;
    private long @Nullable [] leastTrace;

    /** The partition of the first vertex with the least trace, until its dive is needed. */
    private @Nullable OrderedPartition undived;

    private @Nullable Leaf dived;
    private @Nullable Leaf best;

    @SuppressWarnings("ArrayRecordComponent") // Never compared with equals.
    private record Leaf(int[] order, long[] certificate) {}

    Individualisation(
            ColouredGraph graph, OrderedPartition partition, ColourRefinement refinement, SearchBudget budget) {
        super(graph, partition, refinement, budget);
        int cell = partition.largestCell();
        candidates = Arrays.copyOfRange(partition.order, cell, partition.end(cell));
        Arrays.sort(candidates);
    }

    @Override
    @Nullable
    OrderSearch next() {
        while (tried < candidates.length) {
            int vertex = candidates[tried++];
            if (orbits.least(vertex) != vertex) {
                continue;
            }
            budget.spend(graph.size() / COPIES_PER_STEP);
            OrderedPartition child = new OrderedPartition(partition);
            long[] trace = refinement.individualise(graph, child, vertex, leastTrace);
            if (trace == null) {
                continue;
            }
            if (!Arrays.equals(trace, leastTrace)) {
                leastTrace = trace;
                undived = child;
                best = null;
            } else if (divesAlike(child)) {
                continue;
            }
            return OrderSearch.of(graph, child, refinement, budget);
        }
        return null;
    }

    private boolean divesAlike(OrderedPartition child) {
        if (undived != null) {
            dived = leaf(refinement.dive(graph, undived));
            undived = null;
        }
        return joinIfAlike(dived, leaf(refinement.dive(graph, new OrderedPartition(child))));
    }

    private boolean joinIfAlike(@Nullable Leaf known, Leaf found) {
        if (known == null || !Arrays.equals(known.certificate(), found.certificate())) {
            return false;
        }
        orbits.joinAll(known.order(), found.order());
        return true;
    }

    private Leaf leaf(int[] order) {
        budget.spend(graph.weight());
        return new Leaf(order, graph.certificate(order));
    }

    @Override
    void accept(OrderSearch finished) {
        Leaf found = leaf(finished.order());
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            orbits.join(vertex, finished.orbits.least(vertex));
        }
        joinIfAlike(best, found);
        if (best == null || Arrays.compare(found.certificate(), best.certificate()) < 0) {
            best = found;
        }
    }

    @Override
    int[] order() {
        if (best == null) {
            throw new IllegalStateException("No branch has been searched");
        }
        return best.order();
    }
}
