package approx.aggregate.query;

import approx.delegate.ReadOnlyQuery;
import java.util.List;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** A list that a text of ours takes. It travels in a map: Neo4j would plan again for each order of its size. */
final class ListParameter {
    private static final String STEM = "given";
    private static final String KEY = "list";

    private ListParameter() {}

    static String text(ReadOnlyQuery query) {
        return "$" + query.freshName(STEM) + "." + KEY;
    }

    /** A text that is made of a query's pieces, with that query's parameters and the list. */
    static ReadOnlyQuery bind(ReadOnlyQuery query, String cypher, List<AnyValue> list) {
        MapValue wrapped = VirtualValues.map(new String[] {KEY}, new AnyValue[] {VirtualValues.fromList(list)});
        return query.derived(cypher, query.params().updatedWith(query.freshName(STEM), wrapped));
    }
}
