package approx.sample;

import approx.estimate.MatchPlan;
import approx.estimate.MatchProber;
import approx.execute.Matcher;
import approx.oracle.Graph;
import approx.oracle.Progress;
import approx.sampling.CandidateOrder;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A uniform sample from a sweep of all answers. It is also how a call learns that there are fewer than it asked for. */
final class ReservoirSampler {
    private final Graph graph;
    private final int size;
    private final long seed;
    private final List<SampledMatch> reservoir = new ArrayList<>();
    private long seen;
    private long position;

    private ReservoirSampler(Graph graph, int size, long seed) {
        this.graph = graph;
        this.size = size;
        this.seed = seed;
    }

    /** The sample, or nothing if a part takes more work than the limit. */
    static Optional<List<SampledMatch>> sweep(Graph graph, List<MatchPlan> parts, int size, long seed, long workLimit) {
        ReservoirSampler sampler = new ReservoirSampler(graph, size, seed);
        for (int part = 0; part < parts.size(); part++) {
            if (!sampler.sweep(part, parts.get(part), workLimit)) {
                sampler.reservoir.forEach(match -> graph.guard().release(match.bytes()));
                return Optional.empty();
            }
        }
        return Optional.of(sampler.reservoir);
    }

    private boolean sweep(int part, MatchPlan plan, long workLimit) {
        CandidateOrder order = plan.order();
        try (MatchProber prober = plan.open(graph)) {
            prober.matcher().limitWork(workLimit);
            graph.guard()
                    .report(() -> Progress.swept((double) position, (double) order.positions()) + ", " + seen
                            + " rows so far");
            for (position = 0; position < order.positions() && !prober.matcher().isOverLimit(); position++) {
                Matcher matcher = prober.lead(order, position);
                for (matcher.open(); matcher.next(); seen++) {
                    offer(part, plan.part().variables().size(), matcher);
                }
            }
            return !prober.matcher().isOverLimit();
        }
    }

    private void offer(int part, int width, Matcher matcher) {
        long slot = seen < size ? seen : Mix.below(Mix.of(seed + 1, seen), seen + 1);
        if (slot < size) {
            SampledMatch match = new SampledMatch(part, new long[width]);
            matcher.copyRow(match.ids(), 0);
            if (seen < size) {
                graph.guard().charge(match.bytes());
                reservoir.add(match);
            } else {
                reservoir.set((int) slot, match);
            }
        }
    }
}
