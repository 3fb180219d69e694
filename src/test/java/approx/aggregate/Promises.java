package approx.aggregate;

import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One grouped query, and the check of a result against Neo4j's by the words of docs/aggregates.md. */
final class Promises {
    private static final double MIN_SHARE = 0.1;

    private final Case query;
    private final double error;
    private final Map<Object, Map<String, Object>> truth = new HashMap<>();
    private final double allRows;

    /** The aggregate beside the count. */
    enum Measure {
        COUNT("count(%s)"),
        SUM("sum(%s)"),
        MEAN("avg(%s)"),
        DEVIATION("stDev(%s)"),
        MEDIAN("percentileDisc(%s, 0.5)");

        private final String call;

        Measure(String call) {
            this.call = call;
        }
    }

    /**
     * @param key empty for none
     * @param top keeps so many groups, if it is above 0
     * @param above keeps the groups with more, if it is above 0
     */
    record Case(String name, String match, String key, Measure measure, String value, int top, long above) {
        Case(String name, String match, String key, Measure measure, String value) {
            this(name, match, key, measure, value, 0, 0);
        }

        String columns() {
            return (key.isEmpty() ? "" : key + " AS key, ") + "count(*) AS n, " + measure.call.formatted(value)
                    + " AS x";
        }

        String cypher() {
            return match + " WITH " + columns() + (above > 0 ? " WHERE x > " + above : "") + " RETURN *"
                    + (top > 0 ? " ORDER BY x DESC LIMIT " + top : "");
        }

        @Override
        public String toString() {
            return name;
        }
    }

    Promises(TestDatabase database, Case query, double error) {
        this.query = query;
        this.error = error;
        String more = query.measure() == Measure.COUNT
                ? ""
                : ", stDevP(%1$s) AS spread, percentileDisc(%1$s, 0.5 - $error) AS low, percentileDisc(%1$s, 0.5 + $error) AS high";
        database.run(
                        query.match() + " RETURN " + query.columns() + more.formatted(query.value()),
                        Map.of("error", error))
                .forEach(row -> truth.put(row.get("key"), row));
        allRows = total("n");
    }

    private double total(String column) {
        return truth.values().stream().mapToDouble(row -> of(row, column)).sum();
    }

    private static double of(Map<String, Object> row, String column) {
        return row.get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** The promises that a result breaks. */
    List<String> brokenBy(RunRows run) {
        if (run.is("exact")) {
            return List.of();
        }
        List<String> broken = new ArrayList<>(RunRows.misses(
                run.rows(),
                truth.values().stream()
                        .map(row -> {
                            Map<String, Object> columns = new HashMap<>(row);
                            columns.keySet().retainAll(Set.of("key", "n", "x"));
                            return columns;
                        })
                        .toList()));
        Map<Object, Map<String, Object>> leftOut = new HashMap<>(truth);
        double smallestGiven = Double.POSITIVE_INFINITY;
        for (Map<String, Object> answer : run.answers()) {
            Map<String, Object> exact = leftOut.remove(answer.get("key"));
            smallestGiven = Math.min(smallestGiven, of(exact, "x"));
            if (!isPrecise(answer, exact)) {
                broken.add("imprecise: " + answer + " for " + exact);
            }
        }
        if (!mayBeLeftOut(leftOut.values(), smallestGiven, run)) {
            broken.add("left out too much beside " + run.answers());
        }
        return broken;
    }

    private boolean isPrecise(Map<String, Object> answer, Map<String, Object> exact) {
        double eased = query.top() > 0 ? 1 : Math.max(1, MIN_SHARE * allRows / of(exact, "n"));
        double size = Math.abs(of(exact, "x"));
        double distance = Math.abs(of(answer, "x") - of(exact, "x"));
        boolean ofMeasure = switch (query.measure()) {
            case COUNT, SUM -> distance <= error * Math.max(size, eased > 1 ? MIN_SHARE * Math.abs(total("x")) : 0);
            case MEAN, DEVIATION ->
                error * eased >= 1 || distance <= error * eased * Math.max(size, of(exact, "spread"));
            case MEDIAN -> eased > 1 || (of(exact, "low") <= of(answer, "x") && of(answer, "x") <= of(exact, "high"));
        };
        return ofMeasure && Math.abs(of(answer, "n") - of(exact, "n")) <= error * eased * of(exact, "n");
    }

    private boolean mayBeLeftOut(Collection<Map<String, Object>> groups, double smallestGiven, RunRows run) {
        double largest = groups.stream().mapToDouble(row -> of(row, "x")).max().orElse(0);
        if (query.top() > 0) {
            return run.rows().size() == query.top() && largest <= (1 + 2 * error) * smallestGiven;
        }
        if (query.above() > 0) {
            return largest <= (1 + error) * query.above() && smallestGiven >= (1 - error) * query.above();
        }
        return groups.stream().allMatch(row -> of(row, "n") <= run.unseenGroup())
                && groups.stream().mapToDouble(row -> of(row, "n")).sum() <= error * allRows;
    }
}
