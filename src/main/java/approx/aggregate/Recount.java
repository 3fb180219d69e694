package approx.aggregate;

import approx.aggregate.query.AggregateCall;
import approx.aggregate.query.AggregateQuery;
import approx.aggregate.statistic.Estimate;
import approx.aggregate.statistic.NotEstimableException;
import approx.delegate.CypherRows;
import approx.delegate.ReadOnlyQuery;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;

/**
 * Has Neo4j aggregate some groups alone. Among many small groups, a sample soon tells which few may be the largest, and
 * takes far longer to tell their sizes.
 */
final class Recount {
    private final AggregateQuery query;
    private final Map<AnyValue, List<Estimate>> counted = new LinkedHashMap<>();

    private boolean lookedForKey;

    /** The key from which Neo4j finds a group's rows without a scan. */
    private OptionalInt soughtKey = OptionalInt.empty();

    Recount(AggregateQuery query) {
        this.query = query;
    }

    /** The exact aggregates so far, by the groups' keys. */
    Map<AnyValue, List<Estimate>> counted() {
        return counted;
    }

    boolean isPossible(GroupTable table) {
        if (!lookedForKey
                && table.size() > 0
                && !query.tail().choice().keepsAll()
                && query.whole().scans()) {
            lookedForKey = true;
            List<AnyValue> keys = table.keys(0);
            soughtKey = IntStream.range(0, keys.size())
                    .filter(key -> isSought(keys.get(key))
                            && !groupsWith(key, List.of(keys.get(key))).scans())
                    .findFirst();
        }
        return soughtKey.isPresent();
    }

    /** For these, being equal and being in one group are the same. */
    private static boolean isSought(AnyValue key) {
        return key instanceof VirtualNodeValue || key instanceof TextValue || key instanceof IntegralValue;
    }

    /** @return whether it counted any group */
    boolean count(GroupTable table, List<Integer> groups) {
        int key = soughtKey.getAsInt();
        boolean nodes = table.keys(groups.get(0)).get(key) instanceof VirtualNodeValue;
        List<AnyValue> values = groups.stream()
                .map(group -> table.keys(group).get(key))
                .filter(value -> isSought(value) && value instanceof VirtualNodeValue == nodes)
                .distinct()
                .toList();
        if (values.isEmpty()) {
            return false;
        }
        int before = counted.size();
        try (CypherRows rows = groupsWith(key, values).rows()) {
            for (AnyValue[] row = rows.next(); row != null; row = rows.next()) {
                counted.put(table.keyOf(row), aggregates(row));
            }
        }
        return counted.size() > before;
    }

    private List<Estimate> aggregates(AnyValue[] row) {
        List<Estimate> exact = new ArrayList<>();
        for (AggregateCall call : query.aggregates()) {
            AnyValue value = row[query.keys() + exact.size()];
            if (value != Values.NO_VALUE
                    && !(value instanceof NumberValue number && Double.isFinite(number.doubleValue()))) {
                throw NotEstimableException.ofColumn(call.column(), "has a value that is no finite number");
            }
            exact.add(Estimate.exactly(value));
        }
        return exact;
    }

    private ReadOnlyQuery groupsWith(int key, List<AnyValue> values) {
        List<AnyValue> ids = values.stream()
                .map(value -> value instanceof VirtualNodeValue node ? Values.longValue(node.id()) : value)
                .toList();
        return query.groupsWith(key, values.get(0) instanceof VirtualNodeValue, ids);
    }
}
