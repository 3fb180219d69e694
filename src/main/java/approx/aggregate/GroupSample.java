package approx.aggregate;

import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.EstimatedGroup;
import approx.aggregate.query.GroupChoice;
import approx.aggregate.rows.RowSource;
import approx.aggregate.rows.RowSources;
import approx.aggregate.statistic.Accumulator;
import approx.aggregate.statistic.Aggregate;
import approx.aggregate.statistic.NotEstimableException;
import approx.aggregate.statistic.Uncertainty;
import approx.aggregate.statistic.ValueRange;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Request;
import approx.estimate.DrawPlan;
import approx.estimate.DrawPlanner;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.TimeLimitException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Draws rows in rounds, screens as deep as the groups need, and stops once every promise holds or Neo4j would be done
 * sooner. It decides by counted work, so neither threads nor the clock change a result that converges.
 */
final class GroupSample implements AutoCloseable {
    /** Enough to tell what a draw costs. */
    private static final int FIRST_DRAWS = 64;

    /** With fewer hits, neither the draws still needed nor the depth of the screening can be told. */
    private static final int INFORMED_HITS = 1024;

    /** A forecast from few draws overshoots. Groups that are counted alone are cheap, so their search grows slowly. */
    private static final double GROWTH = 4;

    private static final double SEARCH_GROWTH = 1.5;

    /** Under a clock a round ends after about this much work, as one that is cut short is lost. */
    private static final double TIMED_ROUND_WORK = 250_000;

    /** Draws that may prove useless stop at this share of Neo4j's work for the whole query. */
    private static final double RISKED_SHARE = 0.25;

    /** Of the allowed error, what unseen structures may take. The draws then keep 87%: see {@link Uncertainty}. */
    private static final double UNSEEN_SHARE = 0.5;

    /** If after so many hits most rows still bring a new group, the groups are too many to be told apart. */
    private static final int UNIQUE_KEY_HITS = 8192;

    /** A screening reads only degrees, and later calls share it, so its reads weigh less than Neo4j's. */
    private static final double SCREENING_DISCOUNT = 4;

    private static final int MOST_RECOUNTED = 4096;

    private final Guard guard;
    private final Config config;
    private final AggregateQuery query;
    private final List<Aggregate> aggregates;
    private final RowSources rowSources;
    private final List<RowSource> sources;
    private final Recount recount;
    private final long maxProbes;

    private GroupTable table;
    private long draws;
    private long probes;
    private boolean screenedEarly;
    private int recounted;
    private long drawsAtRecount;

    /** The last assessment that a stop may show. */
    private @Nullable Assessment shown;

    /**
     * @param unseenGroup with all that the screening leaves open
     * @param warnings those of the sample alone
     */
    record Outcome(
            List<EstimatedGroup> groups, double error, double unseenGroup, boolean converged, List<String> warnings) {}

    GroupSample(Request request, AggregateQuery query, List<Aggregate> aggregates, RowSources rowSources) {
        this.guard = request.graph().guard();
        this.config = request.config();
        this.query = query;
        this.aggregates = aggregates;
        this.rowSources = rowSources;
        this.sources = rowSources.all();
        this.recount = new Recount(query);
        this.maxProbes = config.maxProbes(request.graph().nodeIdBound());
        this.table = new GroupTable(query, aggregates, guard);
    }

    /**
     * Goes on until the error is at most a target, or a limit fires.
     *
     * @param failure the chance that the intervals of this outcome may fail
     * @return empty if Neo4j would have the exact result sooner
     * @throws NotEstimableException if the sample shows that it cannot be trusted
     */
    Optional<Outcome> refine(double target, double failure) {
        try {
            return sources.isEmpty() ? Optional.empty() : rounds(target, failure);
        } catch (TimeLimitException timeUp) {
            return Optional.of(stopped("timeLimitMs (" + config.timeLimitMs() + ")"));
        } finally {
            sources.forEach(RowSource::close);
        }
    }

    private Optional<Outcome> rounds(double target, double failure) {
        while (true) {
            double next = FIRST_DRAWS;
            if (draws > 0) {
                Assessor assessor = assessor(0, failure);
                Assessment assessment = assessor.assess();
                checkEstimable(assessment);
                double tolerated = tolerated(assessment, assessor, target);
                if (unseenRows() > 0) {
                    assessor = assessor(Math.min(unseenRows(), tolerated), failure);
                    assessment = assessor.assess();
                }
                if (isTimed()) {
                    show(failure);
                }
                boolean precise = draws >= leastDraws() && assessment.error() <= target;
                if (precise || screensEarly()) {
                    double cost = screenFor(tolerated);
                    if (Double.isInfinite(cost)) {
                        return Optional.empty();
                    }
                    if (cost > 0) {
                        continue;
                    }
                }
                if (precise) {
                    return Optional.of(converged(assessment, tolerated));
                }
                if (recounts(assessor, target)) {
                    continue;
                }
                double needed = drawsNeeded(assessment.error(), target);
                next = nextDraws(needed);
                if (isWholeCheaper(needed, next, target)) {
                    return Optional.empty();
                }
            }
            long more = Math.min((long) next - draws, (maxProbes - probes) / sources.size());
            if (more <= 0) {
                show(failure);
                return Optional.of(stopped("maxProbes (" + maxProbes + ")"));
            }
            draw(more, target);
        }
    }

    /** A low guess at the groups of the whole result. */
    double fewestGroups() {
        return table.rows().fewestGroups(table.size(), draws);
    }

    private void draw(long more, double target) {
        long made = probes;
        int groups = table.size();
        guard.report(() -> made + " draws, " + groups + " groups, towards a relative error of " + target);
        sources.forEach(source -> source.drawUpTo(draws + more, table.sinkFor(source.query())));
        draws += more;
        probes += more * sources.size();
    }

    private Assessor assessor(double unseenRows, double failure) {
        Uncertainty uncertainty = new Uncertainty(
                draws,
                sources.size(),
                sources.stream().mapToDouble(RowSource::largestDraw).max().orElseThrow(),
                unseenRows,
                -Math.log(failure),
                rowSources.isDegreeBounded());
        return new Assessor(table, query, config.get(ConfigKey.MIN_SHARE), uncertainty, recount.counted());
    }

    private void checkEstimable(Assessment assessment) {
        GroupChoice choice = query.tail().choice();
        for (int index = 0; index < aggregates.size(); index++) {
            Accumulator accumulator = table.accumulators().get(index);
            Aggregate aggregate = aggregates.get(index);
            if (accumulator.hasHeavyTail() && mayRunWhole() && !isTimed()) {
                throw NotEstimableException.ofColumn(aggregate.column(), "has a heavy tail, which no sample bounds");
            }
            Optional<ValueRange> range = aggregate.declared().or(accumulator::assumedRange);
            if (choice.isBy(index) && range.filter(values -> values.least() < 0).isPresent()) {
                throw NotEstimableException.ofColumn(aggregate.column(), "chooses groups by a sum of signed values");
            }
        }
        if (table.rows().hits() >= UNIQUE_KEY_HITS && assessment.missedShare() > 0.5 && mayRunWhole()) {
            throw NotEstimableException.ofColumn(aggregates.get(0).column(), "has nearly as many groups as rows");
        }
    }

    /** The rows that a structure may own and yet be unseen. */
    private double tolerated(Assessment assessment, Assessor assessor, double target) {
        return UNSEEN_SHARE * Math.min(target * assessment.rowsPerError(), assessor.fewestRowsKept());
    }

    private double unseenRows() {
        return sources.stream()
                .mapToDouble(source -> source.plan().unseenRows())
                .sum();
    }

    /**
     * Screening early wastes few draws. It comes last under a clock, so that there is a result to show, and where the
     * query keeps only some groups, whose sizes are not known before.
     */
    private boolean screensEarly() {
        boolean now = !screenedEarly
                && !isTimed()
                && query.tail().choice().keepsAll()
                && table.rows().hits() >= INFORMED_HITS;
        screenedEarly |= now;
        return now;
    }

    /** @return 0 if no deeper screening is needed or allowed, infinity if Neo4j would be done sooner, and else its cost */
    private double screenFor(double tolerated) {
        double cost = 0;
        boolean drawsStand = true;
        double whole = mayRunWhole() ? wholeWork() : Double.POSITIVE_INFINITY;
        for (RowSource source : sources) {
            DrawPlanner.Deepening deepening =
                    source.deepening(tolerated / sources.size()).orElse(null);
            if (deepening != null && probes < maxProbes) {
                if (deepening.cost() >= SCREENING_DISCOUNT * whole) {
                    return Double.POSITIVE_INFINITY;
                }
                cost += Math.max(1, deepening.cost());
                drawsStand &= source.deepen(deepening, maxProbes - probes);
            }
        }
        if (!drawsStand) {
            table.close();
            table = new GroupTable(query, aggregates, guard);
            sources.forEach(RowSource::startOver);
            draws = 0;
        }
        return cost;
    }

    /** Counts alone the groups that may be kept, if that takes less than the draws did. */
    private boolean recounts(Assessor assessor, double target) {
        if (draws < leastDraws() || !recount.isPossible(table)) {
            return false;
        }
        // While any group may be among the largest, the sizes of the likeliest tell what the others must stay under.
        int most = MOST_RECOUNTED - recounted;
        if (assessor.unseenMayBeKept()) {
            most = Math.min(
                    most,
                    query.tail().choice().top().map(top -> 2 * top.groups()).orElse(0));
        }
        List<Integer> contenders = most > 0 && (!assessor.unseenMayBeKept() || drawsAtRecount != draws)
                ? assessor.contenders(0.9 * target, most + 1)
                : List.of();
        double work = wholeWork()
                * contenders.stream().mapToDouble(table.rows()::share).sum();
        boolean few = assessor.unseenMayBeKept() || contenders.size() <= most;
        if (contenders.isEmpty() || !few || work > (double) draws * workPerDraw()) {
            return false;
        }
        drawsAtRecount = draws;
        recounted += contenders.size();
        return recount.count(table, contenders);
    }

    /** About the draws in all that would reach the target; infinite if there is no telling. */
    private double drawsNeeded(double error, double target) {
        if (draws < leastDraws()) {
            return (double) leastDraws();
        }
        boolean informed = table.rows().hits() >= INFORMED_HITS && !recount.isPossible(table);
        return informed && error < 1 ? 1.05 * (double) draws * Math.pow(error / target, 2) : Double.POSITIVE_INFINITY;
    }

    private double nextDraws(double needed) {
        double growth = draws >= leastDraws() && recount.isPossible(table) ? SEARCH_GROWTH : GROWTH;
        double next = Math.max(Math.min(needed, growth * (double) draws), (double) draws * 17 / 16);
        return isTimed()
                ? Math.min(next, (double) draws + Math.max(FIRST_DRAWS, TIMED_ROUND_WORK / workPerDraw()))
                : next;
    }

    /** Under a clock it waits until that is close: a whole evaluation that is cut short leaves nothing to show. */
    private boolean isWholeCheaper(double needed, double next, double target) {
        double whole = wholeWork() / workPerDraw();
        if (isTimed() || !mayRunWhole()) {
            return mayRunWhole() && next >= RISKED_SHARE * whole;
        }
        // The error at few draws is mostly the term that falls with their number, so a forecast from it is too high.
        if (Double.isFinite(needed) && needed <= GROWTH * (double) draws) {
            return needed - (double) draws >= whole;
        }
        return (next >= RISKED_SHARE * whole && !(needed < whole))
                || Math.max((double) leastDraws(), 1 / (target * target)) >= whole;
    }

    private boolean mayRunWhole() {
        return config.find(ConfigKey.MAX_PROBES).isEmpty()
                || sources.stream().mapToDouble(RowSource::candidates).sum() <= (double) (maxProbes - probes);
    }

    private boolean isTimed() {
        return config.timeLimitMs() > 0;
    }

    private long leastDraws() {
        return sources.stream().mapToLong(RowSource::leastDraws).max().orElseThrow();
    }

    private double workPerDraw() {
        return sources.stream().mapToDouble(RowSource::workPerDraw).sum();
    }

    private double wholeWork() {
        return sources.stream().mapToDouble(RowSource::wholeWork).sum();
    }

    private Outcome converged(Assessment assessment, double tolerated) {
        List<String> warnings = new ArrayList<>(assumptions());
        double beyond = Math.max(0, unseenRows() - tolerated);
        if (beyond > 0) {
            warnings.add(DrawPlan.unseenWarning(sources.stream()
                    .mapToDouble(source -> source.plan().unseenSize())
                    .max()
                    .orElseThrow()));
        }
        double unseenGroup = query.keys() > 0 ? assessment.unseenGroup() + beyond : 0;
        return new Outcome(assessment.groups(), assessment.error(), unseenGroup, true, warnings);
    }

    /** With all the rows that the structures which the screening left unseen could own. */
    private void show(double failure) {
        if (draws > 0) {
            Assessment widened = assessor(unseenRows(), failure).assess();
            shown = shown == null || widened.error() <= shown.error() ? widened : shown;
        }
    }

    private Outcome stopped(String limit) {
        Assessment last = shown;
        if (last == null || last.groups().isEmpty()) {
            throw new ApproxException(limit + " was reached before any group of the result was found. Raise it.");
        }
        List<String> warnings = new ArrayList<>(assumptions());
        warnings.add(0, limit + " was reached before the asked precision. The intervals are those so far.");
        return new Outcome(last.groups(), last.error(), last.unseenGroup(), false, warnings);
    }

    private List<String> assumptions() {
        Set<String> warnings = new LinkedHashSet<>();
        for (int index = 0; index < aggregates.size(); index++) {
            String column = aggregates.get(index).column();
            table.accumulators()
                    .get(index)
                    .assumedRange()
                    .ifPresent(range -> warnings.add("The interval of " + column + " assumes that no value lies far"
                            + " beyond those sampled, " + range + ". Declare valueRange if one may."));
        }
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        table.close();
    }
}
