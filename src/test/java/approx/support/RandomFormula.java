package approx.support;

import approx.logic.Query;
import approx.oracle.Guard;
import approx.syntax.Queries;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.MapValueBuilder;

/** A formula twice: as text with parameters for the plugin, and as a tree for {@link BruteForce}. */
public record RandomFormula(String text, Map<String, Object> params, List<String> head, Claim body) {
    public MapValue paramValues() {
        MapValueBuilder values = new MapValueBuilder();
        params.forEach((name, value) -> values.add(name, Values.of(value)));
        return values.build();
    }

    /** What the plugin makes of the text: one branch, whose variables are the head. */
    public Query query() {
        return Queries.parse(text, Guard.NONE).translate(paramValues(), Clock.systemUTC(), Guard.NONE);
    }

    @Override
    public String toString() {
        return params.isEmpty() ? text : text + " with " + params;
    }
}
