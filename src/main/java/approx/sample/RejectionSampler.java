package approx.sample;

import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.DrawPlan;
import approx.estimate.MatchPlan;
import approx.estimate.MatchProber;
import approx.execute.Workers;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Uniform answers from random candidates, under one plan for each part.
 *
 * <p>A draw gives an estimate x of the number of answers, and one answer, such that x times the answer's chance is the
 * same for all answers. Keeping it with probability x / B, for any B above every x, makes all equally likely. B is the
 * largest x so far: each draw keeps its coin, and when B rises the earlier ones are judged again. An answer whose x is
 * above all that were seen is under-represented, which screening and the least number of draws make rare in the same
 * way as for a count.
 */
final class RejectionSampler implements AutoCloseable {
    private static final int TASKS = 16;

    private final Guard guard;
    private final long seed;
    private final int parts;
    private final Workers<Drawing> workers;

    /** For each answer, the largest B under which it is kept. */
    private final Map<SampledMatch, Double> kept = new LinkedHashMap<>();

    private long draws;
    private long hits;
    private long work;
    private double largest;
    private double answers;
    private double sweepWork;

    /**
     * One draw.
     *
     * @param match null if it has no answer, or is sure not to be kept
     */
    private record Drawn(
            double estimate, double ceiling, @Nullable SampledMatch match, long work, double sweepWork) {}

    private record PartDrawing(int part, int width, CandidateDrawer drawer, MatchProber prober) {}

    private record Drawing(List<PartDrawing> parts) implements AutoCloseable {
        static Drawing open(Graph graph, SortedMap<Integer, DrawPlan> plans) {
            List<PartDrawing> parts = new ArrayList<>();
            plans.forEach((part, plan) -> {
                MatchPlan probes = (MatchPlan) plan.probes();
                parts.add(new PartDrawing(
                        part,
                        probes.part().variables().size(),
                        new CandidateDrawer(graph, plan.leaders()),
                        probes.open(graph)));
            });
            return new Drawing(parts);
        }

        @Override
        public void close() {
            for (PartDrawing part : parts) {
                part.drawer().close();
                part.prober().close();
            }
        }
    }

    /** @param plans by the part's index; each is of a {@link MatchPlan} */
    RejectionSampler(Graph graph, SortedMap<Integer, DrawPlan> plans, long seed, int concurrency) {
        this.guard = graph.guard();
        this.seed = seed;
        this.parts = plans.size();
        boolean parallel =
                plans.values().stream().allMatch(plan -> plan.probes().isParallel());
        this.workers = new Workers<>(graph, parallel ? concurrency : 1, fork -> Drawing.open(fork, plans));
    }

    /** So many draws from each part. They are judged in their order, whichever thread made them. */
    void draw(int turns) {
        long first = draws;
        long count = (long) turns * parts;
        double bound = largest;
        workers.map(
                        TASKS,
                        (drawing, task) -> LongStream.range(
                                        first + count * task / TASKS, first + count * (task + 1) / TASKS)
                                .mapToObj(draw -> draw(drawing.parts().get((int) (draw % parts)), draw, bound))
                                .toList())
                .forEach(drawn -> drawn.forEach(this::judge));
    }

    private Drawn draw(PartDrawing part, long draw, double bound) {
        CandidateBatch batch = part.drawer().draw(seed, draw, draw + 1);
        if (batch.size() == 0) {
            return new Drawn(0, 0, null, 1, 0);
        }
        long before = part.prober().work();
        part.prober().descend(batch, 0, null);
        long spent = 1 + part.prober().work() - before;
        double estimate = batch.scaledRows(0);
        double ceiling = estimate / (1 - Mix.unit(Mix.of(~seed, draw)));
        double sweep = batch.scaledWork(0);
        return new Drawn(estimate, ceiling, estimate > 0 && ceiling >= bound ? pick(part, batch) : null, spent, sweep);
    }

    private static @Nullable SampledMatch pick(PartDrawing part, CandidateBatch batch) {
        long[] ids = new long[part.width()];
        Arrays.fill(ids, -1);
        part.prober().descend(batch, 0, ids);
        // A concurrent write can take the answer away between the estimate and the pick.
        return ids.length == 0 || ids[0] >= 0 ? new SampledMatch(part.part(), ids) : null;
    }

    private void judge(Drawn drawn) {
        draws++;
        hits += drawn.estimate() > 0 ? 1 : 0;
        work += drawn.work();
        answers += drawn.estimate();
        sweepWork += drawn.sweepWork();
        if (drawn.estimate() > largest) {
            largest = drawn.estimate();
            kept.entrySet().removeIf(entry -> {
                guard.check();
                guard.release(entry.getValue() < largest ? entry.getKey().bytes() : 0);
                return entry.getValue() < largest;
            });
        }
        SampledMatch match = drawn.match();
        if (match != null && drawn.ceiling() >= largest) {
            guard.charge(kept.containsKey(match) ? 0 : match.bytes());
            kept.merge(match, drawn.ceiling(), Math::max);
        }
    }

    Set<SampledMatch> kept() {
        return kept.keySet();
    }

    long draws() {
        return draws;
    }

    long hits() {
        return hits;
    }

    long work() {
        return work;
    }

    /** An estimate of the number of answers. */
    double answers() {
        return answers * parts / (double) Math.max(1, draws);
    }

    /** An estimate of the work of walking all candidates. */
    double sweepWork() {
        return sweepWork * parts / (double) Math.max(1, draws);
    }

    /** Releases the answers' memory too. */
    @Override
    public void close() {
        kept.keySet().forEach(match -> guard.release(match.bytes()));
        workers.close();
    }
}
