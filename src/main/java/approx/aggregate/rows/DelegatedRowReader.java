package approx.aggregate.rows;

import approx.aggregate.statistic.Memory;
import approx.delegate.BatchRows;
import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.DelegatedPlan;
import approx.estimate.DrawPlan;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.neo4j.values.AnyValue;

/** The rows of random leaders, from Neo4j. Those of a hub are kept, as the draws meet it again and again. */
final class DelegatedRowReader implements RowReader {
    /** A leader or row of a batch costs about this many of a query that Neo4j runs whole. */
    private static final double BATCH_COST = 3;

    /** And a row that was kept, this many. */
    private static final double KEPT_COST = 0.25;

    private static final int BYTES_PER_ROW = 32;

    private final Graph graph;
    private final DelegatedPlan plan;
    private final Selection walked;
    private final Memory memory;
    private final LongObjectHashMap<List<AnyValue[]>> ofHubs = new LongObjectHashMap<>();

    DelegatedRowReader(Graph graph, DelegatedPlan plan) {
        this.graph = graph;
        this.plan = plan;
        this.walked = Selection.of(graph, plan.types(), Direction.BOTH);
        this.memory = new Memory(graph.guard());
    }

    @Override
    public DrawCost draw(DrawPlan draws, long seed, long from, long to, RowSink sink) {
        DrawCost cost = DrawCost.NONE;
        try (CandidateDrawer drawer = new CandidateDrawer(graph, draws.leaders());
                NodeCursor node = graph.nodeCursor()) {
            for (long start = from; start < to; start += CandidateBatch.CAPACITY) {
                cost = cost.plus(read(
                        drawer.draw(seed, start, Math.min(to, start + CandidateBatch.CAPACITY)), node, sink));
            }
        }
        return cost.plus(new DrawCost(KEPT_COST * (double) (to - from), 0, 1));
    }

    private DrawCost read(CandidateBatch batch, NodeCursor node, RowSink sink) {
        IntArrayList asked = new IntArrayList();
        IntArrayList hubs = new IntArrayList();
        double work = 0;
        double wholeWork = 0;
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            long id = batch.id(candidate, 0);
            if (!plan.query().mayHaveRows(id) || !node.seek(id)) {
                continue;
            }
            boolean hub = plan.growth().hops() > 0 && node.isDense();
            double own = 1 + (hub ? (double) node.degree(walked) : 0);
            wholeWork += batch.scale(candidate) * own;
            if (!ofHubs.containsKey(id)) {
                asked.add(candidate);
                work += BATCH_COST * own;
            }
            if (hub) {
                hubs.add(candidate);
                ofHubs.getIfAbsentPut(id, ArrayList::new);
            }
        }
        return new DrawCost(work, wholeWork, 1)
                .plus(evaluate(batch, asked, sink))
                .plus(repeat(batch, hubs, sink));
    }

    private DrawCost evaluate(CandidateBatch batch, IntArrayList asked, RowSink sink) {
        long[] leaders = asked.primitiveStream()
                .mapToLong(candidate -> batch.id(candidate, 0))
                .toArray();
        double work = 0;
        double wholeWork = 0;
        try (BatchRows rows = plan.query().rows(leaders)) {
            for (AnyValue[] row = rows.next(); row != null; row = rows.next()) {
                int candidate = asked.get(rows.leader());
                List<AnyValue[]> kept = ofHubs.get(batch.id(candidate, 0));
                work += BATCH_COST;
                if (kept == null) {
                    wholeWork += batch.scale(candidate);
                    sink.accept(batch.bits(candidate), batch.scale(candidate), row);
                } else {
                    memory.charge(BYTES_PER_ROW
                            + Arrays.stream(row)
                                    .mapToLong(value -> value.estimatedHeapUsage())
                                    .sum());
                    kept.add(row);
                }
            }
        }
        return new DrawCost(work, wholeWork, 1);
    }

    private DrawCost repeat(CandidateBatch batch, IntArrayList hubs, RowSink sink) {
        double work = 0;
        double wholeWork = 0;
        for (int candidate : hubs.toArray()) {
            for (AnyValue[] row : ofHubs.get(batch.id(candidate, 0))) {
                graph.guard().check();
                sink.accept(batch.bits(candidate), batch.scale(candidate), row);
                work += KEPT_COST;
                wholeWork += batch.scale(candidate);
            }
        }
        return new DrawCost(work, wholeWork, 1);
    }

    @Override
    public void close() {
        ofHubs.clear();
        memory.close();
    }
}
