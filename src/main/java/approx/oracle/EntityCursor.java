package approx.oracle;

import org.neo4j.values.storable.Value;

/** A reusable position on one node or relationship. */
public interface EntityCursor extends AutoCloseable {
    /** Moves to an id. False if the id is unused, negative or hidden from the user; nothing may be read then. */
    boolean seek(long id);

    /** The property's value, or {@code NO_VALUE}. The key may be {@link Graph#NO_TOKEN}. */
    Value property(int key);

    int[] propertyKeys();

    @Override
    void close();
}
