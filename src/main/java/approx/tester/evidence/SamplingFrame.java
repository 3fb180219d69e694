package approx.tester.evidence;

import approx.candidate.IdListing;
import approx.logic.Population;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.TokenKind;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The ids among which a population's leaders lie: a list, or all ids, of which those with a label count. */
public final class SamplingFrame {
    /** About the size of a sample. A label is listed if that takes fewer reads than drawing so many by rejection. */
    private static final double TYPICAL_SAMPLE = 1_000;

    private final long @Nullable [] listed;
    private final long size;
    private final int label;
    private final long candidates;

    private SamplingFrame(long @Nullable [] listed, long size, int label, long candidates) {
        this.listed = listed;
        this.size = size;
        this.label = label;
        this.candidates = candidates;
    }

    public static SamplingFrame of(Graph graph, Population population, int small) {
        Optional<long[]> few = IdListing.of(graph, population.leader(), population.body(), small);
        if (few.isPresent()) {
            return listing(few.get());
        }
        Stream<Integer> labels =
                FormulaShape.leaderLabels(population).stream().map(it -> graph.token(TokenKind.LABEL, it));
        int label = labels.min(Comparator.comparingLong(it -> it == Graph.NO_TOKEN ? -1 : candidates(graph, it)))
                .orElse(Graph.ANY);
        if (label == Graph.NO_TOKEN) {
            return listing(new long[0]);
        }
        long bound = graph.nodeIdBound();
        long candidates = candidates(graph, label);
        boolean rare = label != Graph.ANY && 8 * candidates < bound && candidates < Math.sqrt(TYPICAL_SAMPLE * bound);
        Optional<IdCursor> index = rare ? graph.scan(EntityKind.NODE, label) : Optional.empty();
        return index.map(ids -> listing(drain(graph, ids)))
                .orElseGet(() -> new SamplingFrame(null, bound, label, candidates));
    }

    static SamplingFrame ofAllNodes(Graph graph) {
        return new SamplingFrame(null, graph.nodeIdBound(), Graph.ANY, candidates(graph, Graph.ANY));
    }

    private static long candidates(Graph graph, int label) {
        return graph.countsAreExact() ? graph.nodeCount(label) : graph.nodeIdBound();
    }

    private static SamplingFrame listing(long[] ids) {
        return new SamplingFrame(ids, ids.length, Graph.ANY, ids.length);
    }

    private static long[] drain(Graph graph, IdCursor cursor) {
        try (cursor) {
            LongArrayList ids = new LongArrayList();
            for (long id = cursor.next(); id != IdCursor.END; id = cursor.next()) {
                graph.guard().charge(2L * Long.BYTES);
                ids.add(id);
            }
            return ids.sortThis().toArray();
        }
    }

    boolean isListed() {
        return listed != null;
    }

    public long size() {
        return size;
    }

    public long at(long index) {
        return listed == null ? index : listed[(int) index];
    }

    /** The label that an id must have to count as drawn, or {@link Graph#ANY}. */
    public int label() {
        return label;
    }

    /** An upper bound on the ids that count. */
    public long candidates() {
        return candidates;
    }

    /** All ids that count, and perhaps more, in the order that is quickest to read. */
    IdCursor all(Graph graph) {
        Optional<IdCursor> index = label == Graph.ANY ? Optional.empty() : graph.scan(EntityKind.NODE, label);
        return index.orElseGet(() -> new IdCursor() {
            private long position;

            @Override
            public long next() {
                return position < size ? at(position++) : END;
            }

            @Override
            public void close() {}
        });
    }
}
