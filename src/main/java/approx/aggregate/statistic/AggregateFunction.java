package approx.aggregate.statistic;

import java.util.Arrays;
import java.util.Optional;

/** The aggregates that a sample can estimate. */
public enum AggregateFunction {
    COUNT("count"),
    SUM("sum"),
    AVG("avg"),
    STDEV("stDev"),
    STDEV_P("stDevP"),
    PERCENTILE_CONT("percentileCont"),
    PERCENTILE_DISC("percentileDisc");

    private final String cypherName;

    AggregateFunction(String cypherName) {
        this.cypherName = cypherName;
    }

    public static Optional<AggregateFunction> named(String name) {
        return Arrays.stream(values())
                .filter(function -> function.cypherName.equalsIgnoreCase(name))
                .findFirst();
    }

    public boolean isPercentile() {
        return this == PERCENTILE_CONT || this == PERCENTILE_DISC;
    }

    public boolean isDeviation() {
        return this == STDEV || this == STDEV_P;
    }

    /** Whether it grows with a group, so that a group which the sample missed has little of it. */
    public boolean isTotal() {
        return this == COUNT || this == SUM;
    }

    /** Whether one very large value can change it at will. */
    public boolean addsValues() {
        return this != COUNT && !isPercentile();
    }
}
