package approx.sample;

import approx.call.Evaluation;
import approx.call.Request;
import approx.candidate.Partition;
import approx.delegate.BatchRows;
import approx.delegate.CypherRows;
import approx.delegate.ReadOnlyQuery;
import approx.estimate.CandidateBatch;
import approx.estimate.CandidateDrawer;
import approx.estimate.DelegatedPlan;
import approx.estimate.DrawPlan;
import approx.estimate.DrawPlanner;
import approx.estimate.Prober;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.neo4j.values.AnyValue;

/**
 * A uniform sample of a query that Neo4j evaluates. Leaders are drawn and counted in batches, and a row is kept by its
 * leader and its number there, by the rule of {@link RejectionSampler}. Only the leaders of the sample give their rows.
 */
final class DelegatedSampling {
    private static final int BATCH = 512;
    private static final long BYTES_PER_PICK = 96;

    private final Graph graph;
    private final DelegatedPlan candidates;
    private final DrawPlanner planner;
    private final int size;
    private final long seed;
    private final long maxProbes;
    private final List<String> warnings;

    /** For each pick, the largest bound under which it is kept. */
    private final Map<Pick, Double> kept = new LinkedHashMap<>();

    private long probes;
    private long draws;
    private double largest;
    private double scaledRows;

    private record Pick(long leader, long row) {}

    private DelegatedSampling(Evaluation.Delegated evaluation, int size) {
        Request request = evaluation.request();
        this.graph = request.graph();
        this.candidates = DelegatedPlan.of(graph, evaluation.led(Partition.WHOLE), Partition.WHOLE);
        this.size = size;
        this.seed = request.config().seed();
        this.maxProbes = request.config().maxProbes(graph.nodeIdBound());
        this.planner = new DrawPlanner(graph, candidates, request.screener(), seed);
        this.warnings = new ArrayList<>(request.warnings(evaluation.separable().query()));
    }

    static List<Sampling.Row> of(Evaluation.Delegated evaluation, int size) {
        DelegatedSampling sampling = new DelegatedSampling(evaluation, size);
        ReadOnlyQuery query = evaluation.separable().query();
        List<AnyValue[]> rows = size == 0 || sampling.candidates.size() == 0
                ? new ArrayList<>()
                : sampling.draw() ? sampling.fetch() : reservoir(query, size, sampling.seed, sampling.graph.guard());
        return shuffled(query, rows, sampling.seed, List.copyOf(sampling.warnings));
    }

    static List<Sampling.Row> of(Evaluation.Whole whole, int size) {
        long seed = whole.request().config().seed();
        Guard guard = whole.request().graph().guard();
        return shuffled(whole.query(), reservoir(whole.query(), size, seed, guard), seed, whole.warnings());
    }

    private static List<Sampling.Row> shuffled(
            ReadOnlyQuery query, List<AnyValue[]> rows, long seed, List<String> warnings) {
        Collections.shuffle(rows, new Random(Mix.of(seed, -5)));
        return rows.stream()
                .map(row -> new Sampling.Row(query.answer(row), true, warnings))
                .toList();
    }

    private static List<AnyValue[]> reservoir(ReadOnlyQuery query, int size, long seed, Guard guard) {
        List<AnyValue[]> reservoir = new ArrayList<>();
        try (CypherRows rows = query.rows()) {
            long seen = 0;
            for (AnyValue[] row = rows.next(); row != null && size > 0; row = rows.next()) {
                long slot = seen < size ? seen : Mix.below(Mix.of(seed + 1, seen), seen + 1);
                if (slot < size) {
                    guard.charge(bytes(row));
                    if (seen < size) {
                        reservoir.add(row);
                    } else {
                        guard.release(bytes(reservoir.set((int) slot, row)));
                    }
                }
                seen++;
            }
        }
        return reservoir;
    }

    private static long bytes(AnyValue[] row) {
        return BYTES_PER_PICK
                + Arrays.stream(row)
                        .mapToLong(value -> value.estimatedHeapUsage())
                        .sum();
    }

    /** False if reading all rows is the better way. */
    private boolean draw() {
        DrawPlan plan = planner.first(maxProbes);
        while (drawBy(plan)) {
            double tolerated = Sampling.unseenShare(size) * answers();
            Optional<DrawPlanner.Deepening> deepening = planner.deepening(plan, tolerated);
            if (deepening.isEmpty()) {
                if (plan.unseenRows() > tolerated) {
                    warnings.add(DrawPlan.unseenWarning(plan.unseenSize()));
                }
                warnings.addAll(candidates.growth().warnings());
                return true;
            }
            if (isSweepCheaper(deepening.get().cost())) {
                return false;
            }
            plan = planner.deepened(deepening.get(), maxProbes - probes);
        }
        return false;
    }

    private boolean drawBy(DrawPlan plan) {
        graph.guard().release(BYTES_PER_PICK * kept.size());
        kept.clear();
        draws = 0;
        largest = 0;
        scaledRows = 0;
        probes += plan.pilotProbes();
        long run = Mix.of(seed, -7 - probes);
        long least =
                Math.min(Math.max(Sampling.LEAST_DRAWS, plan.leastDraws() / (plan.hasHubs() ? 1 : 4)), maxProbes / 2);
        try (CandidateDrawer drawer = new CandidateDrawer(graph, plan.leaders());
                Prober prober = candidates.open(graph)) {
            while (kept.size() < size || draws < least) {
                boolean tooFew = draws >= least && answers() > 0 && answers() < 2.0 * size;
                if (isSweepCheaper(
                        tooFew
                                ? Double.POSITIVE_INFINITY
                                : Sampling.RANDOM_ACCESS * (double) (prober.work() + draws))) {
                    return false;
                }
                long more = Math.min(BATCH, maxProbes - probes);
                if (more <= 0) {
                    throw Sampling.outOfProbes(maxProbes, size);
                }
                CandidateBatch batch = drawer.draw(run, draws, draws + more);
                prober.estimate(batch, true);
                draws += more;
                probes += more;
                judge(batch);
            }
        }
        return true;
    }

    private double answers() {
        return scaledRows / (double) Math.max(1, draws);
    }

    private boolean isSweepCheaper(double work) {
        return work > candidates.size() + answers() && candidates.size() <= (double) (maxProbes - probes);
    }

    private void judge(CandidateBatch batch) {
        long before = kept.size();
        double largestBefore = largest;
        for (int candidate = 0; candidate < batch.size(); candidate++) {
            double estimate = batch.scaledRows(candidate);
            scaledRows += estimate;
            largest = Math.max(largest, estimate);
            long bits = batch.bits(candidate);
            double ceiling = estimate / (1 - Mix.unit(Mix.of(bits, 1)));
            if (estimate > 0 && ceiling >= largest) {
                long rows = Math.round(estimate / batch.scale(candidate));
                Pick pick = new Pick(batch.id(candidate, 0), Mix.below(Mix.of(bits, 0), rows));
                kept.merge(pick, ceiling, Math::max);
            }
        }
        if (largest > largestBefore) {
            kept.values().removeIf(ceiling -> ceiling < largest);
        }
        graph.guard().release(BYTES_PER_PICK * before);
        graph.guard().charge(BYTES_PER_PICK * kept.size());
    }

    private List<AnyValue[]> fetch() {
        List<Pick> picks = new ArrayList<>(kept.keySet());
        Collections.shuffle(picks, new Random(Mix.of(seed, -6)));
        Set<Pick> wanted = new HashSet<>(picks.subList(0, size));
        long[] leaders =
                wanted.stream().mapToLong(Pick::leader).sorted().distinct().toArray();
        List<AnyValue[]> sample = new ArrayList<>();
        try (BatchRows rows = candidates.query().rows(leaders)) {
            long[] given = new long[leaders.length];
            for (AnyValue[] row = rows.next(); row != null && sample.size() < size; row = rows.next()) {
                if (wanted.contains(new Pick(leaders[rows.leader()], given[rows.leader()]++))) {
                    graph.guard().charge(bytes(row));
                    sample.add(row);
                }
            }
        }
        if (sample.size() < size) {
            warnings.add("Another transaction removed some of the drawn rows, so the sample is smaller than asked.");
        }
        return sample;
    }
}
