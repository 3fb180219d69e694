package approx.screening;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** The nodes of unusual degree and those near them, in disjoint classes whose members are alike. It never changes. */
public final class HeavyNodes {
    private static final int BYTES_PER_NODE = 56;

    private final List<Likeness> likenesses;
    private final List<long[]> classes;
    private final LongIntHashMap classByNode = new LongIntHashMap();

    /**
     * What the members of a class share.
     *
     * @param distance from a heavy node
     * @param degree about that node's
     * @param common it has so many of all relationships that random ones meet it
     */
    public record Likeness(int distance, long degree, boolean common) {}

    private HeavyNodes(SortedMap<Likeness, LongArrayList> members) {
        likenesses = List.copyOf(members.keySet());
        classes = members.values().stream().map(LongArrayList::toSortedArray).toList();
        for (int index = 0; index < classes.size(); index++) {
            for (long node : classes.get(index)) {
                classByNode.put(node, index);
            }
        }
    }

    /** The members of each class. Callers leave the arrays as they are. */
    public List<long[]> classes() {
        return classes;
    }

    public Likeness likeness(int index) {
        return likenesses.get(index);
    }

    /** The position of a node's class, or -1. */
    public int classOf(long node) {
        return classByNode.getIfAbsent(node, -1);
    }

    int bytes() {
        return BYTES_PER_NODE * classByNode.size();
    }

    static final class Builder {
        private final SortedMap<Likeness, LongArrayList> classes =
                new TreeMap<>(Comparator.comparingInt(Likeness::distance)
                        .thenComparingLong(Likeness::degree)
                        .thenComparing(Likeness::common));
        private final LongHashSet added = new LongHashSet();

        /** False if the node has a class already. */
        boolean add(long node, Likeness likeness) {
            return added.add(node)
                    && classes.computeIfAbsent(likeness, missing -> new LongArrayList())
                            .add(node);
        }

        HeavyNodes build() {
            return new HeavyNodes(classes);
        }
    }
}
