package approx.aggregate.rows;

import approx.aggregate.query.RowQuery;
import approx.call.Request;
import approx.estimate.DrawPlan;
import approx.estimate.DrawPlanner;
import approx.estimate.ProbePlan;
import approx.estimate.distribution.LeaderDistribution;
import approx.sampling.Mix;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One set of candidates of a row query, with the draws made from it under the present plan. */
public final class RowSource implements AutoCloseable {
    /** With fewer, the variance of the draws is a guess. */
    private static final int LEAST_DRAWS = 256;

    /** With fewer hits, the draws say little about how large one can be. */
    private static final int ENOUGH_HITS = 32;

    private final RowQuery query;
    private final ProbePlan candidates;
    private final RowReader reader;
    private final DrawPlanner planner;
    private final OptionalLong maxDegree;
    private final long nodes;

    private DrawPlan plan;
    private long seed;
    private Tally tally = new Tally();

    private static final class Tally {
        long draws;
        long hits;
        long lastDraw;
        double inLastDraw;
        double largest;
        double weight;
        DrawCost cost = DrawCost.NONE;

        void add(long draw, double rowWeight) {
            if (hits == 0 || draw != lastDraw) {
                hits++;
                lastDraw = draw;
                inLastDraw = 0;
            }
            inLastDraw += rowWeight;
            weight += rowWeight;
            largest = Math.max(largest, inLastDraw);
        }
    }

    /** @param maxDegree present only where the reader holds the graph to it */
    RowSource(
            RowQuery query,
            ProbePlan candidates,
            RowReader reader,
            Request request,
            OptionalLong maxDegree,
            long seed) {
        this.query = query;
        this.candidates = candidates;
        this.reader = reader;
        this.planner = new DrawPlanner(request.graph(), candidates, request.screener(), seed);
        this.maxDegree = maxDegree;
        this.nodes = request.graph().nodeIdBound();
        this.seed = seed;
        this.plan = maxDegree.isPresent()
                ? DrawPlan.uniform(candidates)
                : planner.first(request.config().maxProbes(nodes));
    }

    public RowQuery query() {
        return query;
    }

    /** Draws until there are so many draws in all. */
    public void drawUpTo(long draws, RowSink sink) {
        Tally own = tally;
        own.cost = own.cost.plus(reader.draw(plan, seed, own.draws, draws, (draw, weight, columns) -> {
            own.add(draw, weight);
            sink.accept(draw, weight, columns);
        }));
        own.draws = draws;
    }

    /** Fewer could easily miss a kind of leader that matters. */
    public long leastDraws() {
        return Math.max(LEAST_DRAWS, plan.leastDraws());
    }

    /** The most that a draw can weigh. The draws themselves tell only once they are many; until then the degrees do. */
    public double largestDraw() {
        return tally.draws >= leastDraws() && tally.hits >= ENOUGH_HITS && plan.screened() != null
                ? tally.largest
                : Math.max(tally.largest, plan.largestDraw(maxDegree.orElse(tally.cost.largestDegree()), nodes));
    }

    public double workPerDraw() {
        return tally.cost.work() / (double) tally.draws;
    }

    /** About what Neo4j would take for all its rows, in the same unit. */
    public double wholeWork() {
        double draws = (double) tally.draws;
        return reader.wholeWork(tally.cost.wholeWork() / draws, workPerDraw(), tally.weight / draws);
    }

    public double candidates() {
        return candidates.size();
    }

    public DrawPlan plan() {
        return plan;
    }

    /** The screening after which no more than so many rows are unseen, unless the plan's does or none deeper may. */
    public Optional<DrawPlanner.Deepening> deepening(double tolerated) {
        return planner.deepening(plan, tolerated);
    }

    /** @return whether the draws so far still stand, as the deeper screening found nothing to draw more often */
    public boolean deepen(DrawPlanner.Deepening deepening, long probesLeft) {
        List<LeaderDistribution> before = plan.leaders();
        plan = planner.deepened(deepening, probesLeft);
        return plan.leaders().equals(before);
    }

    /** The draws so far decided on the plan, so they are not made again. */
    public void startOver() {
        seed = Mix.of(seed, -1);
        tally = new Tally();
    }

    /** Gives up threads and cursors until the next draw. */
    @Override
    public void close() {
        reader.close();
    }
}
