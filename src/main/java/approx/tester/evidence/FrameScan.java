package approx.tester.evidence;

import approx.execute.GlobalCounts;
import approx.execute.Workers;
import approx.logic.Population;
import approx.oracle.IdCursor;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Reads a frame in waves that grow. Their sizes do not depend on the threads, so neither does what is found. */
final class FrameScan implements AutoCloseable {
    private static final int BATCH = 1_024;
    private static final int LARGEST_WAVE = 64;

    /** What one batch gave: parallel lists of leaders and their members, and the nodes that it examined. */
    record Batch(LongArrayList leaders, LongArrayList counts, int probes) {}

    private final Evidence evidence;
    private final Population population;
    private final MemberMatcher own;
    private final IdCursor ids;
    private @Nullable Workers<MemberMatcher> workers;
    private int waveSize = 1;
    private boolean exhausted;

    FrameScan(Evidence evidence, Population population, SamplingFrame frame) {
        this.evidence = evidence;
        this.population = population;
        this.own = new MemberMatcher(evidence.unmetered(), population, evidence::holds);
        this.ids = frame.all(evidence.unmetered());
    }

    boolean isExhausted() {
        return exhausted;
    }

    /** The next wave. A batch stops early once it has found {@code enough} members by itself. */
    List<Batch> next(long enough) {
        List<long[]> wave = new ArrayList<>();
        while (wave.size() < waveSize && !exhausted) {
            wave.add(nextIds());
        }
        waveSize = Math.min(2 * waveSize, LARGEST_WAVE);
        // An atom inside the population is answered from the evidence, which belongs to this thread.
        if (wave.size() == 1
                || evidence.settings().concurrency() == 1
                || !FormulaShape.innerAtoms(population).isEmpty()) {
            return wave.stream().map(batch -> probe(own, batch, enough)).toList();
        }
        if (workers == null) {
            workers = new Workers<>(
                    evidence.unmetered(),
                    evidence.settings().concurrency(),
                    graph -> new MemberMatcher(graph, population, GlobalCounts.NONE));
        }
        return workers.map(wave.size(), (members, task) -> probe(members, wave.get(task), enough));
    }

    private long[] nextIds() {
        LongArrayList batch = new LongArrayList(BATCH);
        while (batch.size() < BATCH && !exhausted) {
            long id = ids.next();
            exhausted = id == IdCursor.END;
            if (!exhausted) {
                batch.add(id);
            }
        }
        return batch.toArray();
    }

    private Batch probe(MemberMatcher members, long[] nodes, long enough) {
        LongArrayList leaders = new LongArrayList();
        LongArrayList counts = new LongArrayList();
        int probes = 0;
        for (long found = 0; probes < nodes.length && found < enough; probes++) {
            long count = members.ledBy(nodes[probes], evidence.cap());
            if (count > 0) {
                leaders.add(nodes[probes]);
                counts.add(count);
                found += count;
            }
        }
        return new Batch(leaders, counts, probes);
    }

    @Override
    public void close() {
        try (ids;
                own) {
            if (workers != null) {
                workers.close();
            }
        }
    }
}
