package approx.oracle;

import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;

/** A condition on one property that an index may answer. */
public sealed interface Seek {
    int key();

    record Equal(int key, Value value) implements Seek {}

    /** Both ends are included, and a null end is open. */
    record Range(int key, @Nullable Value from, @Nullable Value to) implements Seek {}

    record Text(int key, TextMatch match, TextValue text) implements Seek {}

    record Exists(int key) implements Seek {}

    /** The points in a box, with its faces. No coordinate of the lower corner is above that of the upper. */
    record Box(int key, PointValue lowerLeft, PointValue upperRight) implements Seek {}

    /** The points up to a finite distance from a centre. */
    record Near(int key, PointValue centre, double distance) implements Seek {}

    enum TextMatch {
        PREFIX,
        SUFFIX,
        SUBSTRING
    }
}
