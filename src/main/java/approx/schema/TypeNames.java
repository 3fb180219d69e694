package approx.schema;

import java.util.Map;
import org.neo4j.values.storable.FloatingPointArray;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.Value;

/** Cypher's names for the types of stored values. */
final class TypeNames {
    private static final String ARRAY = "_ARRAY";

    /** By the names of Neo4j's value groups, to which later releases add. */
    private static final Map<String, String> RENAMED = Map.of(
            "TEXT", "STRING",
            "NUMBER", "INTEGER",
            "GEOMETRY", "POINT",
            "LOCAL_TIME", "LOCAL TIME",
            "ZONED_TIME", "ZONED TIME",
            "LOCAL_DATE_TIME", "LOCAL DATETIME",
            "ZONED_DATE_TIME", "ZONED DATETIME");

    private TypeNames() {}

    static String of(Value value) {
        String group = value.valueGroup().name();
        boolean list = group.endsWith(ARRAY);
        String element = list ? group.substring(0, group.length() - ARRAY.length()) : group;
        String name = value instanceof FloatingPointValue || value instanceof FloatingPointArray
                ? "FLOAT"
                : RENAMED.getOrDefault(element, element.endsWith("VECTOR") ? "VECTOR" : element);
        return list ? "LIST<" + name + ">" : name;
    }
}
