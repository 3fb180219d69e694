package approx.aggregate.statistic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/** {@code percentileCont} and {@code percentileDisc}: it bounds the rank, and reads the values off the sample (Woodruff, 1952). */
final class PercentileAccumulator implements Accumulator {
    private static final int BYTES_PER_GROUP = 96;
    private static final int BYTES_PER_VALUE = 72;

    private final Aggregate aggregate;
    private final Memory memory;
    private final List<GroupValues> groups = new ArrayList<>();

    /** @param draw its number among those of the group */
    private record WeightedValue(double number, NumberValue value, double weight, int draw) {}

    private static final class GroupValues {
        final List<WeightedValue> values = new ArrayList<>();
        final DoubleArrayList drawWeights = new DoubleArrayList();
        long lastDraw;
    }

    PercentileAccumulator(Aggregate aggregate, Memory memory) {
        this.aggregate = aggregate;
        this.memory = memory;
    }

    @Override
    public void add(int group, long draw, double weight, AnyValue value) {
        NumberValue number = aggregate.number(value);
        while (groups.size() <= group) {
            memory.charge(BYTES_PER_GROUP);
            groups.add(new GroupValues());
        }
        memory.charge(BYTES_PER_VALUE);
        GroupValues own = groups.get(group);
        if (own.values.isEmpty() || own.lastDraw != draw) {
            own.lastDraw = draw;
            own.drawWeights.add(0);
        }
        int last = own.drawWeights.size() - 1;
        own.drawWeights.set(last, own.drawWeights.get(last) + weight);
        own.values.add(new WeightedValue(number.doubleValue(), number, weight, last));
    }

    @Override
    public Estimate estimate(int group, Uncertainty uncertainty, Easing easing) {
        if (group >= groups.size() || groups.get(group).values.isEmpty()) {
            return easing.of(Estimate.unbounded(Values.NO_VALUE, Double.NEGATIVE_INFINITY));
        }
        GroupValues own = groups.get(group);
        own.values.sort(Comparator.comparingDouble(WeightedValue::number));
        double percentile = aggregate.percentile();
        double weight = own.drawWeights.sum();
        double squares = own.drawWeights.dotProduct(own.drawWeights);
        double rows = uncertainty.total(weight);
        double side = Math.max(percentile, 1 - percentile);
        // A draw's weight below a value, less the percentile's share of all its weight, is within side times that
        // weight.
        double radius = uncertainty.radius(side * side * squares, uncertainty.largestDraw(), 1) / rows;
        if (!uncertainty.strict()) {
            radius = uncertainty.radius(squaresNear(own, weight, squares, radius), uncertainty.largestDraw(), 1) / rows;
        }
        // Neo4j rounds the rank, or takes a value between two.
        radius += 1 / Math.max(1, rows - uncertainty.radius(squares, 0, 0));
        NumberValue value = at(own, percentile * weight).value();
        double allowed = 2 * (1 - side);
        return easing.of(new Estimate(
                aggregate.function() == AggregateFunction.PERCENTILE_CONT
                        ? Values.doubleValue(value.doubleValue())
                        : value,
                percentile > radius ? at(own, (percentile - radius) * weight).number() : Double.NEGATIVE_INFINITY,
                percentile + radius < 1
                        ? at(own, (percentile + radius) * weight).number()
                        : Double.POSITIVE_INFINITY,
                radius / allowed,
                rows * allowed));
    }

    private static WeightedValue at(GroupValues own, double weightBelow) {
        double sum = 0;
        for (WeightedValue value : own.values) {
            sum += value.weight();
            if (sum >= weightBelow) {
                return value;
            }
        }
        return own.values.get(own.values.size() - 1);
    }

    /** The largest squared errors of the draws at any rank within a distance of the percentile, where the true one is. */
    private double squaresNear(GroupValues own, double weight, double weightSquares, double distance) {
        double percentile = aggregate.percentile();
        double[] below = new double[own.drawWeights.size()];
        double squares = percentile * percentile * weightSquares;
        double most = 0;
        double rank = 0;
        for (WeightedValue value : own.values) {
            double before = below[value.draw()] - percentile * own.drawWeights.get(value.draw());
            double earlier = squares;
            below[value.draw()] += value.weight();
            squares += value.weight() * (2 * before + value.weight());
            rank += value.weight() / weight;
            if (rank >= percentile - distance) {
                most = Math.max(most, Math.max(earlier, squares));
            }
            if (rank > percentile + distance) {
                break;
            }
        }
        return most;
    }
}
