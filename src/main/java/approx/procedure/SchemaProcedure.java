package approx.procedure;

import approx.call.Config;
import approx.call.Operation;
import approx.oracle.EntityKind;
import approx.sampling.Interval;
import approx.schema.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code approx.schema}. */
public class SchemaProcedure extends InDatabase {
    /** One label or relationship type. */
    public record Row(
            @Description("'node' for a label, 'relationship' for a type.")
            String entity,

            @Description("The label or type.") String name,

            @Description("The number of nodes or relationships that have it.")
            long count,

            @Description("For each property key: key, types, and the share that has it, with lower and upper.")
            List<Map<String, Object>> properties,

            @Description("For each pair of labels at the ends of a type: from, to, share, lower and upper.")
            List<Map<String, Object>> connects,

            @Description("Whatever is not listed has a share under this; 0 if all was read.")
            double missedBelow) {}

    @Procedure(name = "approx.schema", mode = Mode.READ)
    @NotThreadSafe
    @Description("Describes each label and relationship type from a sample, with a bound on what it may have missed.")
    public Stream<Row> schema(
            @Name(
                            value = "config",
                            defaultValue = "{}",
                            description = "lambda, labels, relationshipTypes, exact, " + Arguments.COMMON_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Invocation.explained(() -> {
            Config checked = Arguments.config(Operation.SCHEMA, config);
            return open(checked).compute(invocation -> Schema.of(invocation.graph(), checked)).stream()
                    .map(SchemaProcedure::row);
        });
    }

    private static Row row(Schema.Entry entry) {
        return new Row(
                entry.kind() == EntityKind.NODE ? "node" : "relationship",
                entry.name(),
                entry.count(),
                entry.properties().stream().map(SchemaProcedure::map).toList(),
                entry.connects().stream().map(SchemaProcedure::map).toList(),
                entry.missedBelow());
    }

    private static Map<String, Object> map(Schema.Property property) {
        Map<String, Object> map = map(property.share());
        map.put("key", property.key());
        map.put("types", property.types());
        return map;
    }

    private static Map<String, Object> map(Schema.Connection connection) {
        Map<String, Object> map = map(connection.share());
        map.put("from", Arguments.value(connection.from()));
        map.put("to", Arguments.value(connection.to()));
        return map;
    }

    private static Map<String, Object> map(Interval share) {
        return new HashMap<>(Map.of("share", share.estimate(), "lower", share.lower(), "upper", share.upper()));
    }
}
