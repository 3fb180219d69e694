package approx.value;

import org.neo4j.values.AnyValue;

/** A deterministic function of values. Two operators that compute the same are equal. */
public interface Operator {
    /** The name or symbol, as a query would spell it. */
    String symbol();

    /** The caller reuses {@code arguments}, so the result must not keep the array. */
    AnyValue apply(AnyValue[] arguments, Entities entities);

    /** Whether the result depends on more of a node or relationship than its id. */
    default boolean readsEntities() {
        return false;
    }
}
