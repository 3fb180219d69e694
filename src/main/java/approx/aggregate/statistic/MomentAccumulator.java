package approx.aggregate.statistic;

import approx.oracle.ApproxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Values;

/** {@code sum}, {@code avg}, {@code stDev} and {@code stDevP}. */
final class MomentAccumulator implements Accumulator {
    /** From so many draws on, a group's own values show its tail. A smaller group may have any that another has. */
    private static final int OWN_TAIL_HITS = 1024;

    /** A tail that still looks heavy so far out will not pass for light before most rows are read. */
    private static final int HEAVY_TAIL_HITS = 1 << 15;

    /** The rows of an unseen structure are taken to lie within this many deviations of the mean. */
    private static final double UNSEEN_DEVIATIONS = 3;

    private static final Moments NONE = new Moments();

    private final Aggregate aggregate;
    private final Memory memory;
    private final Moments all = new Moments();
    private final List<@Nullable Moments> groups = new ArrayList<>();

    /** That of {@link #all}, or NaN if rows were added since. */
    private double commonStretch = Double.NaN;

    MomentAccumulator(Aggregate aggregate, Memory memory) {
        this.aggregate = aggregate;
        this.memory = memory;
    }

    @Override
    public void add(int group, long draw, double weight, AnyValue value) {
        double number = aggregate.number(value).doubleValue();
        ValueRange declared = aggregate.declared().orElse(null);
        if (declared != null && (number < declared.least() || number > declared.largest())) {
            throw new ApproxException("The column " + aggregate.column() + " has the value " + ValueRange.plain(number)
                    + ", which is outside its valueRange, " + declared + ". Widen the range, or drop it.");
        }
        while (groups.size() <= group) {
            groups.add(null);
        }
        Moments own = groups.get(group);
        if (own == null) {
            memory.charge(Moments.BYTES);
            own = new Moments();
            groups.set(group, own);
        }
        own.add(draw, weight, number, value instanceof IntegralValue);
        all.add(draw, weight, number, value instanceof IntegralValue);
        commonStretch = Double.NaN;
    }

    @Override
    public Estimate estimate(int group, Uncertainty uncertainty, Easing easing) {
        Moments own = Objects.requireNonNullElse(group < groups.size() ? groups.get(group) : null, NONE);
        if (!Double.isFinite(own.squaresAround(0))) {
            throw NotEstimableException.ofColumn(aggregate.column(), "has values whose squares overflow");
        }
        Uncertainty fitting = aggregate.isProvable() ? uncertainty : uncertainty.empirical();
        return switch (aggregate.function()) {
            case SUM -> sum(own, fitting, easing);
            case AVG -> easing.of(mean(own, fitting));
            default -> easing.of(deviation(own, fitting));
        };
    }

    private Estimate sum(Moments own, Uncertainty uncertainty, Easing easing) {
        double sum = uncertainty.total(own.sum());
        double perRow = perUnseenRow(own, 0);
        double errors = uncertainty.squaredErrors(own.sum(), own.squaresAround(0));
        double radius = uncertainty.radius(errors, largestDraw(own, 0, uncertainty), perRow);
        boolean integer = (own.hits() > 0 ? own : all).areIntegers();
        if (integer && Math.abs(sum) + (Double.isFinite(radius) ? radius : 0) >= 0x1.0p63) {
            throw NotEstimableException.ofColumn(aggregate.column(), "may not fit an integer");
        }
        // One sign is certain if it is declared, and is assumed once the draws bound the sum at all.
        ValueRange signs = aggregate.declared().orElse(Double.isFinite(radius) ? all.range() : new ValueRange(-1, 1));
        return Estimate.relative(
                integer ? Values.longValue(Math.round(sum)) : Values.doubleValue(sum),
                signs.least() >= 0 ? Math.max(0, sum - radius) : sum - radius,
                signs.largest() <= 0 ? Math.min(0, sum + radius) : sum + radius,
                easing.leastScale(Math.abs(uncertainty.total(all.sum()))),
                perRow);
    }

    private Estimate mean(Moments own, Uncertainty uncertainty) {
        ValueRange possible =
                aggregate.declared().orElse(new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        if (own.hits() == 0) {
            return Estimate.unbounded(Values.NO_VALUE, possible.least());
        }
        double mean = own.mean();
        double radius = radiusOfMean(own, uncertainty);
        return Estimate.relative(
                Values.doubleValue(mean),
                Math.max(possible.least(), mean - radius),
                Math.min(possible.largest(), mean + radius),
                Math.sqrt(own.variance()),
                perUnseenRow(own, mean) / uncertainty.total(own.weight()));
    }

    private double radiusOfMean(Moments own, Uncertainty uncertainty) {
        // A theorem is about the true mean, which may be anywhere in the range.
        double centre =
                uncertainty.strict() ? aggregate.declared().orElseThrow().least() : own.mean();
        return uncertainty.radiusOfRatio(
                own.squaresAround(own.mean()),
                largestDraw(own, centre, uncertainty),
                perUnseenRow(own, own.mean()),
                own.weight(),
                own.weightSquares());
    }

    private Estimate deviation(Moments own, Uncertainty uncertainty) {
        if (own.hits() == 0) {
            return Estimate.unbounded(Values.doubleValue(0), 0);
        }
        double variance = own.variance();
        double perRow = Math.pow(perUnseenRow(own, own.mean()), 2);
        double radius = uncertainty.radiusOfRatio(
                own.squaresOfVariance(),
                largestDrawOfSquares(own, uncertainty),
                perRow,
                own.weight(),
                own.weightSquares());
        double rows = uncertainty.total(own.weight());
        double fewestRows = Math.max(2, rows - uncertainty.radius(own.weightSquares(), 0, 0));
        boolean ofSample = aggregate.function() == AggregateFunction.STDEV;
        return Estimate.relative(
                Values.doubleValue(Math.sqrt(variance * (ofSample && rows >= 2 ? rows / (rows - 1) : 1))),
                Math.sqrt(Math.max(0, variance - radius - Math.pow(radiusOfMean(own, uncertainty), 2))),
                Math.sqrt((variance + radius) * (ofSample ? fewestRows / (fewestRows - 1) : 1)),
                0,
                variance == 0 ? 0 : perRow / (2 * Math.sqrt(variance) * rows));
    }

    /** The most that one draw's weighted sum of value - centre can be. */
    private double largestDraw(Moments own, double centre, Uncertainty uncertainty) {
        if (aggregate.declared().isPresent() || own.hits() < OWN_TAIL_HITS) {
            return uncertainty.largestDraw() * reach(own, centre);
        }
        // Where values and weights go against each other, the product of their extremes is far above any draw.
        double usual = Math.hypot(own.mean() - centre, Math.sqrt(own.variance()));
        double met = Math.max(own.largestAround(centre), uncertainty.largestDraw() * usual);
        return met > 0 ? met * own.stretch() : uncertainty.largestDraw() * reach(own, centre);
    }

    private double largestDrawOfSquares(Moments own, Uncertainty uncertainty) {
        return aggregate.declared().isPresent() || own.hits() < OWN_TAIL_HITS || own.variance() == 0
                ? uncertainty.largestDraw() * Math.pow(reach(own, own.mean()), 2)
                : Math.max(own.largestOfVariance(), uncertainty.largestDraw() * own.variance())
                        * Math.pow(2 * own.stretch() - 1, 2);
    }

    /** The furthest that a value of any group can lie from a centre. */
    private double reach(Moments own, double centre) {
        if (aggregate.declared().isPresent()) {
            return aggregate.declared().get().reachFrom(centre);
        }
        if (all.hits() < OWN_TAIL_HITS) {
            return Double.POSITIVE_INFINITY;
        }
        if (Double.isNaN(commonStretch)) {
            commonStretch = all.stretch();
        }
        // Values that were all alike do not show that the others are.
        double met = all.range().reachFrom(centre);
        double reach = met > 0 ? met : Math.abs(own.mean());
        return reach > 0 ? reach * commonStretch : Double.POSITIVE_INFINITY;
    }

    /** About the most that one row of an unseen structure adds to the sum of value - centre. */
    private double perUnseenRow(Moments own, double centre) {
        Moments shown = own.hits() < OWN_TAIL_HITS ? all : own;
        if (aggregate.growsWithDegrees()) {
            return Math.max(1, Math.abs(shown.mean()));
        }
        double usual = Math.abs(shown.mean() - centre) + UNSEEN_DEVIATIONS * Math.sqrt(shown.variance());
        return shown.hits() == 0 ? 0 : Math.min(usual, shown.range().reachFrom(centre));
    }

    @Override
    public double perUnseenRow() {
        return Math.max(Double.MIN_NORMAL, perUnseenRow(all, 0));
    }

    @Override
    public Optional<ValueRange> assumedRange() {
        return aggregate.declared().isEmpty() && all.hits() > 0 ? Optional.of(all.range()) : Optional.empty();
    }

    @Override
    public boolean hasHeavyTail() {
        return aggregate.declared().isEmpty() && all.hits() >= HEAVY_TAIL_HITS && all.hasHeavyTail();
    }
}
