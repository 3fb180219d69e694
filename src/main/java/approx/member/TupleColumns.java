package approx.member;

import approx.call.AllowedValues;
import approx.oracle.ApproxException;
import approx.value.Suggestions;
import java.util.List;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** Reads the argument {@code tuple} by a query's columns. */
record TupleColumns(List<String> columns) {
    AnyValue[] values(AnyValue tuple) {
        AnyValue[] values = new AnyValue[columns.size()];
        if (tuple instanceof SequenceValue list) {
            int size = 0;
            for (AnyValue value : list) {
                if (size++ == values.length) {
                    break;
                }
                values[size - 1] = value;
            }
            if (size != values.length) {
                throw new ApproxException("The list in tuple must have one value for each column " + columns
                        + ", but has " + (size > values.length ? "more." : size + "."));
            }
            return values;
        }
        if (!(tuple instanceof MapValue map)) {
            throw new ApproxException("The argument tuple must be a map by column name or a list in column order "
                    + columns + ", but is " + AllowedValues.show(tuple) + ".");
        }
        for (int column = 0; column < values.length; column++) {
            values[column] = map.get(columns.get(column));
            if (map.size() != values.length
                    || (values[column] == Values.NO_VALUE && !map.containsKey(columns.get(column)))) {
                throw wrongKeys(map);
            }
        }
        if (map.size() != values.length) {
            throw wrongKeys(map);
        }
        return values;
    }

    private ApproxException wrongKeys(MapValue map) {
        for (String key : map.keySet()) {
            if (!columns.contains(key)) {
                return new ApproxException("The map in tuple has the key " + key + ", but the query's columns are "
                        + columns + "." + Suggestions.didYouMean(key, columns));
            }
        }
        return new ApproxException("The map in tuple lacks "
                + columns.stream().filter(column -> !map.containsKey(column)).toList()
                + ". Give a value for each column " + columns + ".");
    }
}
