package approx.aggregate;

import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What {@code approx.run} gave. */
record RunRows(List<Map<String, Object>> rows) {
    static RunRows of(TestDatabase database, String query, Map<String, ?> config) {
        return new RunRows(database.run("CALL approx.run($query, $config)", Map.of("query", query, "config", config)));
    }

    @SuppressWarnings("unchecked")
    static Map<String, Object> map(Map<String, Object> row, String column) {
        return (Map<String, Object>) row.get(column);
    }

    static double number(Map<String, Object> row, String column, String key) {
        return ((Number) map(row, column).get(key)).doubleValue();
    }

    List<Map<String, Object>> answers() {
        return rows.stream().map(row -> map(row, "answer")).toList();
    }

    boolean is(String column) {
        return (Boolean) rows.get(0).get(column);
    }

    double unseenGroup() {
        return (Double) rows.get(0).get("unseenGroup");
    }

    String warnings() {
        return rows.get(0).get("warnings").toString();
    }

    /** Each interval that misses the value in the true row with the same other columns, and each row without one. */
    static List<String> misses(List<Map<String, Object>> rows, List<Map<String, Object>> truth) {
        Set<String> estimated = map(rows.get(0), "lower").keySet();
        Map<Map<String, Object>, Map<String, Object>> byKeys = new HashMap<>();
        truth.forEach(row -> byKeys.put(without(row, estimated), row));
        List<String> misses = new ArrayList<>();
        for (Map<String, Object> row : rows) {
            Map<String, Object> exact = byKeys.get(without(map(row, "answer"), estimated));
            if (exact == null) {
                misses.add("no true row for " + row);
                continue;
            }
            for (String column : estimated) {
                if (exact.get(column) instanceof Number value
                        && !(number(row, "lower", column) <= value.doubleValue()
                                && value.doubleValue() <= number(row, "upper", column))) {
                    misses.add(column + " is " + value + " in " + row);
                }
            }
        }
        return misses;
    }

    private static Map<String, Object> without(Map<String, Object> row, Set<String> columns) {
        Map<String, Object> rest = new HashMap<>(row);
        rest.keySet().removeAll(columns);
        return rest;
    }
}
