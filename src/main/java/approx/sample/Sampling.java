package approx.sample;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Evaluation;
import approx.call.RowFilter;
import approx.candidate.PartitionedVariable;
import approx.estimate.CandidateSweep;
import approx.estimate.DrawPlan;
import approx.estimate.DrawPlanner;
import approx.estimate.MatchPlan;
import approx.estimate.PartPlans;
import approx.execute.Projection;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.sampling.Mix;
import approx.screening.Screener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * {@code approx.sample}: answers drawn uniformly and without replacement. It draws until that has cost as much as reading
 * all answers would, and then does so.
 */
public final class Sampling {
    /** The largest sample. */
    public static final long MOST_ANSWERS = 10_000_000;

    /** With fewer, the largest draw says little, and neither does the forecast of a sweep's work. */
    static final int LEAST_DRAWS = 1024;

    /** The draws between two decisions: enough to share among threads, and few enough to hold. */
    private static final int LEAST_ROUND = 128;

    private static final int MOST_ROUND = 8192;

    /** So many hits tell the number of answers well enough to choose how deep to screen. */
    private static final int ROUGH_HITS = 32;

    /** The share of the answers that an unseen structure may own: that of a count's default, less in a large sample. */
    private static final double UNSEEN_SHARE = 0.05;

    /** A random read costs about this many reads in id order. */
    static final double RANDOM_ACCESS = 2;

    private final Graph graph;
    private final int size;
    private final long seed;
    private final long maxProbes;
    private final int concurrency;
    private final List<PartPlans> parts;
    private final SortedMap<Integer, DrawPlanner> planners = new TreeMap<>();
    private final SortedMap<Integer, DrawPlan> plans = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();
    private long probes;

    /** One answer of a sample. The warnings are the same for all. */
    public record Row(MapValue answer, boolean certain, List<String> warnings) {}

    /** Why a run of draws ended. */
    private enum End {
        SAMPLED,
        SCREENED_DEEPER,
        SWEEP_IS_CHEAPER
    }

    private Sampling(Call call, List<Branches.Piece> pieces, int size) {
        this.graph = call.graph();
        this.size = size;
        this.seed = call.config().seed();
        this.concurrency = call.config().concurrency(graph);
        this.maxProbes = call.config().maxProbes(graph.nodeIdBound());
        this.parts = pieces.stream()
                .map(piece -> PartPlans.of(
                        graph,
                        MatchPlan.of(graph, piece.part(), piece.branch().rowFilter(), PartitionedVariable.WHOLE),
                        size,
                        maxProbes))
                .toList();
        Screener screener = call.screener();
        for (int part = 0; part < parts.size(); part++) {
            if (parts.get(part).drawn().size() > 0) {
                planners.put(part, new DrawPlanner(graph, parts.get(part).drawn(), screener, seed));
            }
        }
    }

    public static Stream<Row> of(Evaluation evaluation, long size) {
        if (evaluation instanceof Evaluation.Native own) {
            return of(own.call(), size);
        }
        return evaluation instanceof Evaluation.Whole whole
                ? DelegatedSampling.of(whole, (int) size).stream()
                : DelegatedSampling.of((Evaluation.Delegated) evaluation, (int) size).stream();
    }

    /** Draws the sample at once, and computes its columns as they are pulled. */
    public static Stream<Row> of(Call call, long size) {
        List<Branches.Piece> pieces = new Branches(call, false, null).pieces();
        Sampling sampling = new Sampling(call, pieces, (int) size);
        List<SampledMatch> matches = size == 0 ? List.of() : sampling.choose();
        List<String> warnings = List.copyOf(sampling.warnings);
        String[] columns = call.prepared().query().columns().toArray(String[]::new);
        Map<Integer, Projection> projections = new HashMap<>();
        return matches.stream().map(match -> {
            Branches.Branch branch = pieces.get(match.part()).branch();
            Projection projection = projections.computeIfAbsent(
                    match.part(),
                    part -> new Projection(
                            call.graph(), branch.variables(), branch.source().projections()));
            RowFilter rowFilter = branch.rowFilter();
            boolean certain = rowFilter == null || (rowFilter.admits(match.ids()) && rowFilter.wasCertain());
            return new Row(VirtualValues.map(columns, projection.evaluate(match.ids(), 0)), certain, warnings);
        });
    }

    private List<SampledMatch> choose() {
        Optional<List<SampledMatch>> small = candidates() <= (double) Math.min(CandidateSweep.SMALL_SIZE, maxProbes)
                ? sweep(CandidateSweep.SMALL_WORK)
                : Optional.empty();
        List<SampledMatch> matches =
                small.or(this::draw).or(() -> sweep(Long.MAX_VALUE / 2)).orElseThrow();
        Collections.shuffle(matches, new Random(Mix.of(seed, -5)));
        return matches.subList(0, Math.min(size, matches.size()));
    }

    private double candidates() {
        return parts.stream().mapToDouble(part -> part.swept().size()).sum();
    }

    private Optional<List<SampledMatch>> sweep(long workLimit) {
        return ReservoirSampler.sweep(
                graph, parts.stream().map(part -> (MatchPlan) part.swept()).toList(), size, seed, workLimit);
    }

    /** At least the sample, or nothing if a sweep is the better way. */
    private Optional<List<SampledMatch>> draw() {
        graph.guard().report(() -> "screening");
        planners.forEach((part, planner) -> adopt(part, planner.first(maxProbes - probes)));
        End end = End.SCREENED_DEEPER;
        List<SampledMatch> matches = new ArrayList<>();
        while (end == End.SCREENED_DEEPER) {
            try (RejectionSampler sampler =
                    new RejectionSampler(graph, plans, Mix.of(seed, -7 - probes), concurrency)) {
                end = draw(sampler);
                if (end == End.SAMPLED) {
                    matches.addAll(sampler.kept());
                    plans.values().stream()
                            .filter(plan -> plan.unseenRows() > tolerated(sampler))
                            .mapToDouble(DrawPlan::unseenSize)
                            .max()
                            .ifPresent(unseen -> warnings.add(DrawPlan.unseenWarning(unseen)));
                }
            }
        }
        matches.forEach(match -> graph.guard().charge(match.bytes()));
        return end == End.SAMPLED ? Optional.of(matches) : Optional.empty();
    }

    private End draw(RejectionSampler sampler) {
        graph.guard()
                .report(() -> "sampling, " + probes + " probes, "
                        + Math.min(size, sampler.kept().size()) + " of " + size + " rows");
        long least = Math.min(leastDraws(), maxProbes / 2);
        boolean checked = false;
        while (sampler.kept().size() < size || sampler.draws() < least) {
            boolean tooFew = sampler.draws() >= least && sampler.hits() > 0 && sampler.answers() < 2.0 * size;
            if (sampler.draws() >= LEAST_DRAWS
                    && (tooFew ? maySweep() : isSweepCheaper(sampler, RANDOM_ACCESS * (double) sampler.work()))) {
                return End.SWEEP_IS_CHEAPER;
            }
            long wanted = Math.min(
                    MOST_ROUND,
                    Math.max(LEAST_ROUND, Math.max(sampler.draws() / 8, checked ? least - sampler.draws() : 0)));
            int turns = (int) Math.max(1, Math.min(wanted, maxProbes - probes) / plans.size());
            spend((long) turns * plans.size());
            sampler.draw(turns);
            if (!checked && sampler.hits() >= ROUGH_HITS) {
                checked = true;
                End end = screen(sampler);
                if (end != End.SAMPLED) {
                    return end;
                }
            }
        }
        return screen(sampler);
    }

    /** Without hubs a quarter of a count's least draws will do, as a sample needs no variance. */
    private long leastDraws() {
        long each = plans.values().stream()
                .mapToLong(plan -> plan.hasHubs() ? plan.leastDraws() : plan.leastDraws() / 4)
                .reduce(LEAST_DRAWS, Math::max);
        return plans.size() * each;
    }

    private End screen(RejectionSampler sampler) {
        End end = End.SAMPLED;
        for (Map.Entry<Integer, DrawPlanner> part : planners.entrySet()) {
            DrawPlanner planner = part.getValue();
            Optional<DrawPlanner.Deepening> deepening =
                    planner.deepening(Objects.requireNonNull(plans.get(part.getKey())), tolerated(sampler));
            if (deepening.isPresent() && isSweepCheaper(sampler, deepening.get().cost())) {
                return End.SWEEP_IS_CHEAPER;
            }
            if (deepening.isPresent()) {
                adopt(part.getKey(), planner.deepened(deepening.get(), maxProbes - probes));
                end = End.SCREENED_DEEPER;
            }
        }
        return end;
    }

    private double tolerated(RejectionSampler sampler) {
        return unseenShare(size) * sampler.answers() / plans.size();
    }

    static double unseenShare(int size) {
        return Math.min(UNSEEN_SHARE, 2 / Math.sqrt(size));
    }

    private void adopt(int part, DrawPlan plan) {
        plans.put(part, plan);
        spend(plan.pilotProbes());
    }

    private boolean maySweep() {
        return candidates() <= (double) (maxProbes - probes);
    }

    /** The draws measure the work of walking a product, which a sweep with joins does not do. */
    private boolean isSweepCheaper(RejectionSampler sampler, double work) {
        double walking = parts.stream().anyMatch(PartPlans::hasJoins) ? 0 : sampler.sweepWork();
        return work > Math.max(candidates(), walking + sampler.answers()) && maySweep();
    }

    private void spend(long more) {
        if (more > maxProbes - probes) {
            throw outOfProbes(maxProbes, size);
        }
        probes += more;
    }

    static ApproxException outOfProbes(long maxProbes, int size) {
        return new ApproxException("maxProbes (" + maxProbes + ") was reached before " + size + " answers were"
                + " drawn: they are rare, or there are fewer. Raise maxProbes, or make the query more selective"
                + " with a label or an indexed property.");
    }
}
