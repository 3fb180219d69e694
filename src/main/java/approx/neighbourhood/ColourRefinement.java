package approx.neighbourhood;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Colour refinement: splits cells until the partition is equitable, so that the vertices of a cell have equally many
 * arcs of each colour into each cell. The largest part of a split is not queued (Hopcroft's rule), so all refinements
 * on the way to a discrete partition together read each arc O(log n) times. No step depends on the vertices' numbers.
 */
final class ColourRefinement {
    private static final long TRACE_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final SearchBudget budget;
    private final long[] arcs;
    private final long[] touched;
    private final int[] queue;
    private final boolean[] queued;
    private int head;
    private int waiting;
    private long traceHash;

    /** Serves this graph and any that is no larger. */
    ColourRefinement(ColouredGraph largest, SearchBudget budget) {
        this.budget = budget;
        arcs = new long[largest.targets.length];
        touched = new long[largest.size()];
        queue = new int[largest.size()];
        queued = new boolean[largest.size()];
    }

    void refine(ColouredGraph graph, OrderedPartition partition) {
        for (int cell = 0; cell < graph.size(); cell = partition.end(cell)) {
            enqueue(cell);
        }
        drain(graph, partition);
    }

    /**
     * Gives a vertex of an equitable partition a cell of its own, and refines.
     *
     * @return a trace of the splits, the same for vertices that an automorphism exchanges; or null, with the partition
     *     half refined, as soon as the trace is known to sort after {@code bound}
     */
    long @Nullable [] individualise(
            ColouredGraph graph, OrderedPartition partition, int vertex, long @Nullable [] bound) {
        isolate(partition, vertex);
        LongArrayList trace = new LongArrayList();
        long[] tied = bound;
        traceHash = 0;
        while (step(graph, partition)) {
            int at = trace.size();
            if (tied != null && (at == tied.length || traceHash > tied[at])) {
                clearQueue();
                return null;
            }
            if (tied != null && traceHash < tied[at]) {
                tied = null;
            }
            trace.add(traceHash);
        }
        return trace.toArray();
    }

    /** Individualises arbitrary vertices until the partition is discrete, and returns its order. */
    int[] dive(ColouredGraph graph, OrderedPartition partition) {
        for (int cell = 0; cell < graph.size(); cell++) {
            while (partition.size(cell) > 1) {
                isolate(partition, partition.order[cell]);
                drain(graph, partition);
            }
        }
        return partition.order;
    }

    private void isolate(OrderedPartition partition, int vertex) {
        int cell = partition.cellOf(vertex);
        int last = partition.end(cell) - 1;
        partition.move(vertex, last);
        partition.cut(cell, last);
        enqueue(last);
    }

    private void drain(ColouredGraph graph, OrderedPartition partition) {
        boolean more = true;
        while (more) {
            more = step(graph, partition);
        }
    }

    /** Splits by the next queued cell. False, with an empty queue, if nothing is left to do. */
    private boolean step(ColouredGraph graph, OrderedPartition partition) {
        if (waiting == 0 || partition.isDiscrete()) {
            clearQueue();
            return false;
        }
        int splitter = dequeue();
        int count = 0;
        for (int at = splitter; at < partition.end(splitter); at++) {
            int vertex = partition.order[at];
            for (int arc = graph.first[vertex]; arc < graph.first[vertex + 1]; arc++) {
                arcs[count++] = ((long) graph.colours[arc] << Integer.SIZE) | graph.targets[arc];
            }
        }
        budget.spend(1L + count);
        Arrays.sort(arcs, 0, count);
        int from = 0;
        while (from < count) {
            from = splitByColour(partition, from, count);
        }
        return true;
    }

    /** Splits by the run of arcs of one colour that starts at {@code from}, and returns its end. */
    private int splitByColour(OrderedPartition partition, int from, int limit) {
        long colour = arcs[from] >>> Integer.SIZE;
        int count = 0;
        int at = from;
        while (at < limit && arcs[at] >>> Integer.SIZE == colour) {
            int run = at;
            while (at < limit && arcs[at] == arcs[run]) {
                at++;
            }
            int vertex = (int) arcs[run];
            touched[count++] = CentredGraph.pack(partition.cellOf(vertex), at - run, vertex);
        }
        Arrays.sort(touched, 0, count);
        record(colour);
        int first = 0;
        for (int i = 1; i <= count; i++) {
            if (i == count || cell(i) != cell(first)) {
                split(partition, first, i);
                first = i;
            }
        }
        return at;
    }

    /** Splits one cell into its untouched vertices, then the touched ones by their number of arcs. */
    private void split(OrderedPartition partition, int from, int to) {
        int cell = cell(from);
        int end = partition.end(cell);
        int offset = end - to;
        for (int i = from; i < to; i++) {
            partition.move(CentredGraph.type(touched[i]), offset + i);
        }
        for (int i = to - 1; i >= from; i--) {
            if (i == from || arcCount(i) != arcCount(i - 1)) {
                record(CentredGraph.pack(cell, arcCount(i), offset + i));
                if (offset + i > cell) {
                    partition.cut(cell, offset + i);
                }
            }
        }
        int skipped = cell;
        if (!queued[cell]) {
            for (int part = cell; part < end; part = partition.end(part)) {
                skipped = partition.size(part) > partition.size(skipped) ? part : skipped;
            }
        }
        for (int part = cell; part < end; part = partition.end(part)) {
            if (part != skipped) {
                enqueue(part);
            }
        }
    }

    private int cell(int touchedIndex) {
        return CentredGraph.source(touched[touchedIndex]);
    }

    private int arcCount(int touchedIndex) {
        return CentredGraph.target(touched[touchedIndex]);
    }

    /** A collision only weakens the pruning: equal traces are never taken for proof. */
    private void record(long event) {
        traceHash = Long.rotateLeft(traceHash + event + 1, 23) * TRACE_MULTIPLIER;
    }

    private void enqueue(int cell) {
        queued[cell] = true;
        queue[(head + waiting++) % queue.length] = cell;
    }

    private int dequeue() {
        int cell = queue[head];
        queued[cell] = false;
        head = (head + 1) % queue.length;
        waiting--;
        return cell;
    }

    private void clearQueue() {
        while (waiting > 0) {
            dequeue();
        }
    }
}
