package approx.aggregate.rows;

import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.MatchPlan;
import approx.estimate.MatchProber;
import approx.estimate.distribution.LeaderDistribution;
import approx.execute.Projection;
import approx.execute.RowEstimator;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.NodeCursor;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** One thread's draws from a native part, with the columns of the rows that they reach. */
final class NativeDraws implements RowEstimator.Visitor, AutoCloseable {
    private static final int MOST_REMEMBERED = 1 << 14;
    private static final int BYTES_PER_REMEMBERED = 128;

    private final Guard guard;
    private final CandidateDrawer drawer;
    private final MatchProber prober;
    private final Projection projection;
    private final NodeCursor node;
    private final boolean exactly;
    private final int workPerRow;
    private final long[] row;
    private final LongArrayList reached = new LongArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();

    /** The columns of hubs, where a row is one node and a column counts around it: the draws meet them again and again. */
    private final @Nullable LongObjectHashMap<AnyValue[]> ofHubs;

    @SuppressWarnings("ArrayRecordComponent")
    record WeightedRow(long draw, double weight, AnyValue[] columns) {}

    record Drawn(List<WeightedRow> rows, DrawCost cost) {}

    NativeDraws(Graph graph, MatchPlan plan, List<LeaderDistribution> leaders, List<Term> columns, boolean exactly) {
        List<Var> variables = plan.part().variables();
        this.guard = graph.guard();
        this.drawer = new CandidateDrawer(graph, leaders);
        this.prober = plan.open(graph);
        this.projection = new Projection(graph, variables, columns);
        this.node = graph.nodeCursor();
        this.exactly = exactly;
        this.workPerRow = columns.size();
        this.row = new long[variables.size()];
        boolean countsAtOneNode = variables.size() == 1
                && variables.get(0).isNode()
                && !columns.stream().allMatch(column -> column instanceof Term.Property);
        this.ofHubs = countsAtOneNode ? new LongObjectHashMap<>() : null;
    }

    Drawn draw(long seed, long from, long to) {
        CandidateBatch batch = drawer.draw(seed, from, to);
        List<WeightedRow> rows = new ArrayList<>();
        long before = prober.work();
        double wholeWork = 0;
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            startOver();
            double scale = batch.scale(candidate);
            wholeWork += scale * (1 + prober.visit(batch, candidate, exactly, this) + workPerRow * weights.sum());
            long[] ids = reached.toArray();
            for (int index = 0; index < weights.size(); index++) {
                rows.add(new WeightedRow(batch.bits(candidate), scale * weights.get(index), columns(ids, index)));
            }
        }
        double work = (double) (to - from + prober.work() - before + (long) workPerRow * rows.size());
        return new Drawn(rows, new DrawCost(work, wholeWork, prober.largestDegree()));
    }

    private AnyValue[] columns(long[] ids, int index) {
        AnyValue[] known = ofHubs == null ? null : ofHubs.get(ids[index]);
        if (known != null) {
            return known;
        }
        AnyValue[] columns = projection.evaluate(ids, index * row.length);
        if (ofHubs != null && ofHubs.size() < MOST_REMEMBERED && node.seek(ids[index]) && node.isDense()) {
            guard.charge(BYTES_PER_REMEMBERED);
            ofHubs.put(ids[index], columns);
        }
        return columns;
    }

    @Override
    public void reach(double weight) {
        prober.matcher().copyRow(row, 0);
        reached.addAll(row);
        weights.add(weight);
    }

    @Override
    public void startOver() {
        reached.clear();
        weights.clear();
    }

    @Override
    public void close() {
        guard.release(ofHubs == null ? 0 : (long) BYTES_PER_REMEMBERED * ofHubs.size());
        node.close();
        projection.close();
        prober.close();
        drawer.close();
    }
}
