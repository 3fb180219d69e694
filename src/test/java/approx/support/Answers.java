package approx.support;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** The rows of a query from Neo4j and from the plugin, in a form in which they compare as multisets. */
public final class Answers {
    private Answers() {}

    public static List<Map<String, Object>> ofNeo4j(Transaction transaction, String query, Map<String, Object> params) {
        try (Result result = transaction.execute(query, params)) {
            return result.stream().toList();
        }
    }

    /** The rows of {@code approx.enumerate(query, 0, 0)}. */
    public static List<?> enumerated(Transaction transaction, String query, Map<String, Object> params) {
        return column(
                transaction,
                "CALL approx.enumerate($query, 0, 0, {params: $params, randomSeed: 1}) YIELD answer RETURN answer",
                Map.of("query", query, "params", params));
    }

    /** Whether only Neo4j can give the query's own rows, by running all of it. */
    public static boolean needWholeEvaluation(Transaction transaction, String query, Map<String, Object> params) {
        String probe =
                "CALL approx.count($query, {params: $params, fallback: 'exact', maxProbes: 1}) YIELD warnings RETURN warnings";
        return column(transaction, probe, Map.of("query", query, "params", params))
                .toString()
                .contains("whole query");
    }

    /** The first column of a query. */
    public static List<Object> column(Transaction transaction, String query, Map<String, Object> params) {
        try (Result result = transaction.execute(query, params)) {
            return result.columnAs(result.columns().get(0)).stream().toList();
        }
    }

    /** Each row as text, sorted. */
    public static List<String> multiset(List<?> rows) {
        return rows.stream().map(Answers::print).sorted().toList();
    }

    /** Text that is equal just for values that a client cannot tell apart. 1 differs from 1.0. */
    public static String print(@Nullable Object value) {
        if (value instanceof Entity entity) {
            String id = entity.getElementId().substring(entity.getElementId().lastIndexOf(':') + 1);
            return (entity instanceof Node ? "node" : "relationship") + id;
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, String> sorted = new TreeMap<>();
            map.forEach((key, element) -> sorted.put(key.toString(), print(element)));
            return sorted.toString();
        }
        if (value instanceof Iterable<?> elements) {
            List<String> printed = new ArrayList<>();
            elements.forEach(element -> printed.add(print(element)));
            return (value instanceof Path ? "path" : "") + printed;
        }
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .mapToObj(index -> print(Array.get(value, index)))
                    .toList()
                    .toString();
        }
        return value instanceof String || value instanceof Character ? "'" + value + "'" : String.valueOf(value);
    }
}
