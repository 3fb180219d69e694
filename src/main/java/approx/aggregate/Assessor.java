package approx.aggregate;

import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.EstimatedGroup;
import approx.aggregate.query.GroupChoice;
import approx.aggregate.statistic.Easing;
import approx.aggregate.statistic.Estimate;
import approx.aggregate.statistic.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neo4j.values.AnyValue;

/** Puts intervals to the groups of a table that hold together, and measures them against what the query keeps. */
final class Assessor {
    /*
     * The chance of failure goes in equal parts to the rows and to each aggregate, and is then shared among the groups
     * by their true shares of the rows. These are fixed before any draw and add up to 1, however many groups there are.
     * The empirical bound takes a group's share from the draws. A strict one needs it for certain, and takes one row of
     * as many as there can be.
     */

    private final GroupTable table;
    private final GroupChoice choice;
    private final boolean grouped;
    private final double minShare;
    private final Uncertainty uncertainty;
    private final Estimate allRows;
    private final Map<Integer, List<Estimate>> counted = new HashMap<>();

    /** The upper bounds of the aggregate that ranks the groups. They are asked for often, and may be of a million. */
    private final double[] uppers;

    private double choiceError;

    /** The least that the smallest of the top groups can be. */
    private double cutoff = Double.POSITIVE_INFINITY;

    /** A group with the estimate by which it is kept or left out. */
    private record Ranked(int group, Estimate estimate) {}

    /** @param counted the exact aggregates of some groups, by their keys */
    Assessor(
            GroupTable table,
            AggregateQuery query,
            double minShare,
            Uncertainty uncertainty,
            Map<AnyValue, List<Estimate>> counted) {
        this.table = table;
        this.choice = query.tail().choice();
        this.grouped = query.keys() > 0;
        this.minShare = minShare;
        this.uncertainty = uncertainty.withShare(0.5 / (table.accumulators().size() + 1));
        this.allRows = table.rows().total(this.uncertainty);
        counted.forEach((key, estimates) -> this.counted.put(table.numberOf(key), estimates));
        this.uppers = new double[choice.top().isPresent() ? table.size() + 1 : 0];
        Arrays.fill(uppers, Double.NaN);
    }

    Assessment assess() {
        List<Integer> kept = kept();
        double unseen = grouped ? rows(unseenNumber()).upper() : 0;
        boolean needsAll = grouped
                && choice.thresholds().isEmpty()
                && kept.size() < choice.top().map(GroupChoice.Top::groups).orElse(Integer.MAX_VALUE);
        double missed = needsAll ? table.rows().missedRows(uncertainty) / Math.max(1, allRows.lower()) : 0;
        double error = table.rows().hits() == 0 ? Double.POSITIVE_INFINITY : Math.max(choiceError, missed);
        double rowsPerError = allRows.number();
        List<EstimatedGroup> groups = new ArrayList<>();
        for (int group : kept) {
            Easing easing = choice.keepsAll() && grouped
                    ? new Easing(minShare, rows(group).upper() / Math.max(1, allRows.lower()))
                    : Easing.NONE;
            List<Estimate> estimates = IntStream.range(0, table.accumulators().size())
                    .mapToObj(aggregate -> estimate(aggregate, group, easing))
                    .toList();
            for (Estimate estimate : estimates) {
                error = Math.max(error, estimate.error());
                rowsPerError = Math.min(rowsPerError, estimate.rowsPerError());
            }
            groups.add(new EstimatedGroup(table.keys(group), estimates));
        }
        return new Assessment(groups, error, unseen, needsAll ? table.rows().singleShare() : 0, rowsPerError);
    }

    /** A number that no group of the table has stands for all that the sample missed. */
    private int unseenNumber() {
        return table.size();
    }

    private List<Integer> kept() {
        List<Integer> admitted = IntStream.range(0, table.size())
                .filter(this::passesThresholds)
                .boxed()
                .toList();
        if (choice.top().isEmpty()) {
            choiceError = Math.max(choiceError, grouped && !choice.keepsAll() ? errorOfLeavingOut(unseenNumber()) : 0);
            return admitted;
        }
        GroupChoice.Top top = choice.top().get();
        List<Ranked> ranked = largest(admitted, top.aggregate(), top.groups());
        Set<Integer> kept = ranked.stream().map(Ranked::group).collect(Collectors.toCollection(LinkedHashSet::new));
        cutoff = ranked.stream()
                .mapToDouble(group -> group.estimate().lower())
                .min()
                .orElse(0);
        double largestLeftOut = 0;
        for (int group : admitted) {
            if (upper(top, group) == cutoff && counted.containsKey(group)) {
                // A further sort key may prefer it.
                kept.add(group);
            } else if (upper(top, group) > largestLeftOut && !kept.contains(group)) {
                largestLeftOut = upper(top, group);
            }
        }
        double ofUnseen = Math.min(errorOfLeavingOut(unseenNumber()), excess(upper(top, unseenNumber())));
        choiceError = Math.max(choiceError, Math.max(excess(largestLeftOut), ofUnseen));
        return List.copyOf(kept);
    }

    private double upper(GroupChoice.Top top, int group) {
        if (Double.isNaN(uppers[group])) {
            uppers[group] = estimate(top.aggregate(), group, Easing.NONE).upper();
        }
        return uppers[group];
    }

    /** A group that is left out may exceed the smallest one given by twice the error. */
    private double excess(double leftOut) {
        return leftOut <= cutoff ? 0 : (leftOut / Math.max(0, cutoff) - 1) / 2;
    }

    private boolean passesThresholds(int group) {
        double error = 0;
        for (GroupChoice.Threshold threshold : choice.thresholds()) {
            Estimate estimate = estimate(threshold.aggregate(), group, Easing.NONE);
            if (!threshold.admits(estimate.number())) {
                choiceError = Math.max(choiceError, errorOfLeavingOut(group));
                return false;
            }
            error = Math.max(error, 1 - estimate.lower() / threshold.least());
        }
        choiceError = Math.max(choiceError, error);
        return true;
    }

    /** By the threshold that it is surest to miss. */
    private double errorOfLeavingOut(int group) {
        double error = Double.POSITIVE_INFINITY;
        for (GroupChoice.Threshold threshold : choice.thresholds()) {
            error = Math.min(
                    error, estimate(threshold.aggregate(), group, Easing.NONE).upper() / threshold.least() - 1);
        }
        return error;
    }

    /** Descending, and of equal ones the first met. */
    private List<Ranked> largest(List<Integer> groups, int aggregate, int most) {
        Comparator<Ranked> ascending = Comparator.comparingDouble(
                        (Ranked ranked) -> ranked.estimate().number())
                .thenComparingInt(ranked -> -ranked.group());
        Queue<Ranked> largest = new PriorityQueue<>(ascending);
        for (int group : groups) {
            if (largest.size() == most
                    && choice.top().isPresent()
                    && upper(choice.top().get(), group)
                            < largest.element().estimate().number()) {
                continue;
            }
            Ranked next = new Ranked(group, estimate(aggregate, group, Easing.NONE));
            if (largest.size() < most || ascending.compare(next, largest.element()) > 0) {
                largest.add(next);
            }
            if (largest.size() > most) {
                largest.remove();
            }
        }
        return largest.stream().sorted(ascending.reversed()).toList();
    }

    /**
     * After {@link #assess}: the groups that the query may keep and that are not known well enough, largest first.
     *
     * @param most if there are more, only so many
     */
    List<Integer> contenders(double error, int most) {
        int aggregate = choice.top()
                .map(GroupChoice.Top::aggregate)
                .orElseGet(() -> choice.thresholds().get(0).aggregate());
        List<Integer> open = IntStream.range(0, table.size())
                .filter(group -> mayBeKept(group) && !counted.containsKey(group) && !isPrecise(group, error))
                .boxed()
                .toList();
        return largest(open, aggregate, most).stream().map(Ranked::group).toList();
    }

    /** After {@link #assess}: about the fewest rows with which a group could be kept; infinite if all are. */
    double fewestRowsKept() {
        double fewest =
                choice.top().map(top -> rowsFor(top.aggregate(), cutoff)).orElse(Double.POSITIVE_INFINITY);
        for (GroupChoice.Threshold threshold : choice.thresholds()) {
            fewest = Math.min(fewest, rowsFor(threshold.aggregate(), threshold.least()));
        }
        return Math.max(0, fewest);
    }

    private double rowsFor(int aggregate, double total) {
        return total / table.accumulators().get(aggregate).perUnseenRow();
    }

    /** After {@link #assess}: whether the query could keep a group that the sample has not met. */
    boolean unseenMayBeKept() {
        return mayBeKept(unseenNumber());
    }

    private boolean mayBeKept(int group) {
        return errorOfLeavingOut(group) >= 0
                && choice.top().map(top -> upper(top, group) > cutoff).orElse(true);
    }

    private boolean isPrecise(int group, double error) {
        return IntStream.range(0, table.accumulators().size())
                .allMatch(aggregate -> estimate(aggregate, group, Easing.NONE).error() <= error);
    }

    private Estimate estimate(int aggregate, int group, Easing easing) {
        List<Estimate> exact = counted.get(group);
        return exact != null
                ? exact.get(aggregate)
                : table.accumulators().get(aggregate).estimate(group, uncertaintyOf(group), easing);
    }

    private Estimate rows(int group) {
        return table.rows().estimate(group, uncertaintyOf(group), Easing.NONE);
    }

    private Uncertainty uncertaintyOf(int group) {
        if (!grouped) {
            return uncertainty;
        }
        return uncertainty.withShare(
                uncertainty.strict()
                        ? 1 / Math.max(1, uncertainty.largestDraw() * uncertainty.sources())
                        : Math.max(table.rows().share(group), 1.0 / (double) uncertainty.draws()));
    }
}
