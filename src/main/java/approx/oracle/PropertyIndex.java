package approx.oracle;

import java.util.List;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TextValue;

/**
 * An index on some property keys of one label or relationship type. It lists only what has all of its keys.
 *
 * @param size about its number of entries, as last sampled
 */
public record PropertyIndex(Type type, List<Integer> keys, long size) {
    /** A text index holds only the strings, and a point index only the points. */
    public enum Type {
        RANGE,
        TEXT,
        POINT;

        public boolean takes(Seek seek) {
            return switch (this) {
                case RANGE ->
                    seek instanceof Seek.Equal
                            || seek instanceof Seek.Range
                            || seek instanceof Seek.Exists
                            || (seek instanceof Seek.Text text && text.match() == Seek.TextMatch.PREFIX);
                case TEXT ->
                    seek instanceof Seek.Text
                            || (seek instanceof Seek.Equal equal && equal.value() instanceof TextValue);
                case POINT ->
                    seek instanceof Seek.Box
                            || seek instanceof Seek.Near
                            || (seek instanceof Seek.Equal equal && equal.value() instanceof PointValue);
            };
        }
    }
}
