package approx.aggregate;

import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.RowQuery;
import approx.aggregate.rows.RowSink;
import approx.aggregate.statistic.Accumulator;
import approx.aggregate.statistic.Aggregate;
import approx.aggregate.statistic.CountAccumulator;
import approx.aggregate.statistic.Memory;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/** The groups that a sample has met, numbered in that order, with the state of their aggregates. */
final class GroupTable implements AutoCloseable {
    private static final int BYTES_PER_GROUP = 48;

    private final int keyCount;
    private final Memory memory;
    private final CountAccumulator rows;
    private final List<Accumulator> accumulators = new ArrayList<>();

    /** Equal values are one group, as in Neo4j: 1 and 1.0, and null and null. */
    private final ObjectIntHashMap<AnyValue> numbers = new ObjectIntHashMap<>();

    private final List<AnyValue> keys = new ArrayList<>();

    GroupTable(AggregateQuery query, List<Aggregate> aggregates, Guard guard) {
        keyCount = query.keys();
        memory = new Memory(guard);
        rows = new CountAccumulator(memory);
        for (int index = 0; index < aggregates.size(); index++) {
            boolean countsRows = query.aggregates().get(index).argument().isEmpty();
            accumulators.add(countsRows ? rows : aggregates.get(index).accumulator(memory));
        }
    }

    RowSink sinkFor(RowQuery query) {
        Accumulator[] fed = query.aggregates().stream().map(accumulators::get).toArray(Accumulator[]::new);
        boolean ownRows = query.distinct().isEmpty();
        return (draw, weight, columns) -> {
            int group = numberOf(keyOf(columns));
            if (ownRows) {
                rows.add(group, draw, weight, Values.TRUE);
            }
            for (int index = 0; index < fed.length; index++) {
                if (columns[keyCount + index] != Values.NO_VALUE) {
                    fed[index].add(group, draw, weight, columns[keyCount + index]);
                }
            }
        };
    }

    /** One value for all the keys at the start of a row. */
    AnyValue keyOf(AnyValue[] columns) {
        return keyCount == 1 ? columns[0] : VirtualValues.list(Arrays.copyOf(columns, keyCount));
    }

    /** Adds the group if it is new. */
    int numberOf(AnyValue key) {
        int number = numbers.getIfAbsentPut(key, keys.size());
        if (number == keys.size()) {
            // A node from Neo4j reports the size of its transaction's wrapper, which it shares.
            memory.charge(
                    BYTES_PER_GROUP + (key instanceof VirtualNodeValue ? Long.BYTES * 4 : key.estimatedHeapUsage()));
            keys.add(key);
        }
        return number;
    }

    int size() {
        return keys.size();
    }

    AnyValue key(int group) {
        return keys.get(group);
    }

    List<AnyValue> keys(int group) {
        return keyCount == 1 ? List.of(key(group)) : List.of(((ListValue) key(group)).asArray());
    }

    CountAccumulator rows() {
        return rows;
    }

    List<Accumulator> accumulators() {
        return accumulators;
    }

    @Override
    public void close() {
        memory.close();
    }
}
