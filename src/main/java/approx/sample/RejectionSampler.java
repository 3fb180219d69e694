package approx.sample;

import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.DrawPlan;
import approx.estimate.MatchPlan;
import approx.estimate.MatchProber;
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
    private final Guard guard;
    private final long seed;
    private final List<Drawing> parts = new ArrayList<>();

    /** For each answer, the largest B under which it is kept. */
    private final Map<SampledMatch, Double> kept = new LinkedHashMap<>();

    private long draws;
    private long hits;
    private long work;
    private double largest;
    private double answers;
    private double sweepWork;

    private record Drawing(int part, int width, CandidateDrawer drawer, MatchProber prober) {}

    /** @param plans by the part's index; each is of a {@link MatchPlan} */
    RejectionSampler(Graph graph, SortedMap<Integer, DrawPlan> plans, long seed) {
        this.guard = graph.guard();
        this.seed = seed;
        plans.forEach((part, plan) -> {
            MatchPlan probes = (MatchPlan) plan.probes();
            parts.add(new Drawing(
                    part,
                    probes.part().variables().size(),
                    new CandidateDrawer(graph, plan.leaders()),
                    probes.open(graph)));
        });
    }

    /** One draw from each part, so that all have had as many. */
    void drawTurn() {
        for (Drawing part : parts) {
            long draw = draws++;
            long before = part.prober().work();
            CandidateBatch batch = part.drawer().draw(seed, draw, draw + 1);
            if (batch.size() > 0) {
                part.prober().descend(batch, 0, null);
                sweepWork += batch.scaledWork(0);
            }
            work += 1 + part.prober().work() - before;
            if (batch.size() > 0 && batch.scaledRows(0) > 0) {
                judge(part, batch, Mix.unit(Mix.of(~seed, draw)));
            }
        }
    }

    private void judge(Drawing part, CandidateBatch batch, double coin) {
        double estimate = batch.scaledRows(0);
        hits++;
        answers += estimate;
        if (estimate > largest) {
            largest = estimate;
            kept.entrySet().removeIf(entry -> {
                guard.check();
                guard.release(entry.getValue() < largest ? entry.getKey().bytes() : 0);
                return entry.getValue() < largest;
            });
        }
        double ceiling = estimate / (1 - coin);
        if (ceiling >= largest) {
            SampledMatch match = new SampledMatch(part.part(), new long[part.width()]);
            Arrays.fill(match.ids(), -1);
            part.prober().descend(batch, 0, match.ids());
            // A concurrent write can take the answer away between the estimate and the pick.
            if (part.width() == 0 || match.ids()[0] >= 0) {
                guard.charge(kept.containsKey(match) ? 0 : match.bytes());
                kept.merge(match, ceiling, Math::max);
            }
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
        return answers * parts.size() / (double) Math.max(1, draws);
    }

    /** An estimate of the work of walking all candidates. */
    double sweepWork() {
        return sweepWork * parts.size() / (double) Math.max(1, draws);
    }

    /** Releases the answers' memory too. */
    @Override
    public void close() {
        kept.keySet().forEach(match -> guard.release(match.bytes()));
        for (Drawing part : parts) {
            part.drawer().close();
            part.prober().close();
        }
    }
}
