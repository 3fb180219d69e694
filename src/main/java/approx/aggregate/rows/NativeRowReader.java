package approx.aggregate.rows;

import approx.estimate.DrawPlan;
import approx.estimate.MatchPlan;
import approx.execute.Workers;
import approx.logic.Term;
import approx.oracle.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one part that our own engine evaluates. Threads find them, and the calling one hands them on in order. */
final class NativeRowReader implements RowReader {
    /** The same for any number of threads. */
    private static final int TASKS = 16;

    private static final int MOST_DRAWS_PER_TASK = 1024;

    /** A task's rows wait in memory, so it ends after about this much work. */
    private static final double TASK_WORK = 16_384;

    private static final int BYTES_PER_VALUE = 48;

    private final Graph graph;
    private final MatchPlan part;
    private final List<Term> columns;
    private final boolean exactly;
    private final int concurrency;

    private @Nullable Workers<NativeDraws> workers;
    private @Nullable DrawPlan workersPlan;

    /** @param exactly finds all rows of a candidate, so that a bound on the degree bounds a draw */
    NativeRowReader(Graph graph, MatchPlan part, List<Term> columns, boolean exactly, int concurrency) {
        this.graph = graph;
        this.part = part;
        this.columns = columns;
        this.exactly = exactly;
        this.concurrency = part.isParallel() ? concurrency : 1;
    }

    @Override
    public DrawCost draw(DrawPlan plan, long seed, long from, long to, RowSink sink) {
        Workers<NativeDraws> threads = workers(plan);
        DrawCost cost = DrawCost.NONE;
        for (long start = from; start < to; ) {
            double affordable = start == from ? TASKS : TASK_WORK * (double) (start - from) / cost.work();
            long each = (long) Math.max(1, Math.min(MOST_DRAWS_PER_TASK, affordable));
            long first = start;
            long count = Math.min(to - start, TASKS * each);
            Workers.Task<NativeDraws, NativeDraws.Drawn> task = (draws, index) ->
                    draws.draw(seed, first + count * index / TASKS, first + count * (index + 1) / TASKS);
            for (NativeDraws.Drawn drawn : from == 0 ? threads.mapHere(TASKS, task) : threads.map(TASKS, task)) {
                long bytes = (long) TASKS * BYTES_PER_VALUE * drawn.rows().size() * (columns.size() + 1);
                graph.guard().charge(bytes);
                drawn.rows().forEach(row -> sink.accept(row.draw(), row.weight(), row.columns()));
                graph.guard().release(bytes);
                cost = cost.plus(drawn.cost());
            }
            start += count;
        }
        return cost;
    }

    private Workers<NativeDraws> workers(DrawPlan plan) {
        if (workers == null || !plan.equals(workersPlan)) {
            close();
            MatchPlan led = (MatchPlan) DegreeWeightedPlan.unwrapped(plan.probes());
            workers = new Workers<>(
                    graph, concurrency, fork -> new NativeDraws(fork, led, plan.leaders(), columns, exactly));
            workersPlan = plan;
        }
        return workers;
    }

    /** Neo4j hashes a join by values, where the draws try pairs. */
    @Override
    public double wholeWork(double byDraws, double workPerDraw, double rows) {
        return part.leaders().size() > 1 && part.joined(graph).isPresent()
                ? part.idsOfAllLeaders() * workPerDraw + rows
                : byDraws;
    }

    @Override
    public void close() {
        if (workers != null) {
            workers.close();
            workers = null;
        }
    }
}
