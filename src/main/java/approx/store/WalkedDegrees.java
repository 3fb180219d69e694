package approx.store;

import approx.oracle.Graph;
import approx.oracle.Selection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** The degrees of some hubs whose relationships had to be walked, as a count asks for the same few again and again. */
final class WalkedDegrees {
    private static final int MOST_KEPT = 1024;

    private final Map<Walk, Long> degrees = new HashMap<>();

    private record Walk(long node, Selection selection) {}

    long of(long node, Selection selection, LongSupplier walk) {
        Long known = degrees.isEmpty() ? null : degrees.get(new Walk(node, selection));
        long degree = known == null ? walk.getAsLong() : known;
        if (known == null && degree >= Graph.DENSE_DEGREE) {
            if (degrees.size() == MOST_KEPT) {
                degrees.clear();
            }
            degrees.put(new Walk(node, selection), degree);
        }
        return degree;
    }
}
