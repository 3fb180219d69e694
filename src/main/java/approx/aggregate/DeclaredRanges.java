package approx.aggregate;

import approx.aggregate.query.AggregateCall;
import approx.aggregate.query.AggregateQuery;
import approx.aggregate.statistic.Aggregate;
import approx.aggregate.statistic.ValueRange;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.oracle.ApproxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives each aggregate the {@code valueRange} that the caller declared for its column. */
final class DeclaredRanges {
    private DeclaredRanges() {}

    static List<Aggregate> aggregates(AggregateQuery query, Config config) {
        List<AggregateCall> calls = query.aggregates();
        Map<Integer, ValueRange> ranges = new HashMap<>();
        config.find(ConfigKey.VALUE_RANGE).orElse(Map.of()).forEach((column, ends) -> {
            List<Integer> adding = query.aggregatesOf(column).stream()
                    .filter(index -> calls.get(index).function().addsValues())
                    .toList();
            if (adding.isEmpty()) {
                throw unknown(column, calls);
            }
            adding.forEach(index -> ranges.put(index, new ValueRange(ends.get(0), ends.get(1))));
        });
        return IntStream.range(0, calls.size())
                .mapToObj(index -> {
                    AggregateCall call = calls.get(index);
                    return new Aggregate(
                            call.column(),
                            call.function(),
                            call.percentile(),
                            Optional.ofNullable(ranges.get(index)),
                            call.growth() > 0);
                })
                .toList();
    }

    private static ApproxException unknown(String column, List<AggregateCall> calls) {
        List<String> fitting = calls.stream()
                .filter(call -> call.function().addsValues())
                .map(AggregateCall::column)
                .distinct()
                .toList();
        return new ApproxException("The config key valueRange names " + column + ", which is no column with a sum, a"
                + " mean or a deviation. "
                + (fitting.isEmpty() ? "Drop it." : "Use " + String.join(" or ", fitting) + "."));
    }
}
