package approx.intersect;

import approx.oracle.Guard;
import approx.oracle.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lists the nodes that extend partial matches by one step: the common neighbours of the step's parents. */
final class Intersection {
    private static final int BYTES_PER_CHILD = 2 * (Long.BYTES + 2 * Double.BYTES + 1);

    /** Keeping and following a child costs about as much as comparing so many entries. */
    private static final int CHILD_WORK = 8;

    private final PlainPattern pattern;
    private final NeighbourLists lists;
    private final RelationshipChoices choices;
    private final Guard guard;
    private final @Nullable NeighbourList[] others;
    private final int[] positions;
    private long[] children = {};
    private double[] multiplicities = {};
    private double[] weights = {};
    private boolean[] repeats = {};
    private int size;
    private long work;

    Intersection(PlainPattern pattern, NeighbourLists lists, RelationshipChoices choices, Guard guard) {
        this.choices = choices;
        this.pattern = pattern;
        this.lists = lists;
        this.guard = guard;
        others = new NeighbourList[pattern.links().size()];
        positions = new int[others.length];
    }

    /** Appends the children of a partial match. It walks the shortest list, and searches the others. */
    void extend(JoinOrder.Extension step, long[] nodes, NodeWeights guesses) {
        guard.check();
        int[] parents = step.parents();
        int shortest = 0;
        for (int parent = 1; parent < parents.length; parent++) {
            shortest =
                    lists.degree(nodes[parents[parent]]) < lists.degree(nodes[parents[shortest]]) ? parent : shortest;
        }
        NeighbourList walked = lists.of(nodes[parents[shortest]]);
        for (int parent = 0; parent < parents.length; parent++) {
            long node = nodes[parents[parent]];
            NeighbourList list = lists.isWorthReading(node, walked.size()) ? lists.of(node) : null;
            others[parent] = list;
            positions[parent] = list == null ? 0 : list.from();
        }
        work += 1 + (long) walked.size() * parents.length;
        Selection selection = step.selections()[shortest];
        long[] entries = walked.entries();
        for (int index = walked.from(); index < walked.to(); ) {
            long child = NeighbourList.other(entries[index]);
            if (!guesses.mayTake(step.node(), child)) {
                index++;
                continue;
            }
            double multiplicity = 0;
            for (; index < walked.to() && NeighbourList.other(entries[index]) == child; index++) {
                multiplicity += NeighbourList.isSelected(entries[index], selection) ? 1 : 0;
            }

            for (int parent = 0; parent < parents.length && multiplicity > 0; parent++) {
                multiplicity *= parent == shortest
                        ? 1
                        : joining(parent, nodes[parents[parent]], child, step.selections()[parent]);
            }
            if (multiplicity > 0) {
                offer(step, nodes, child, multiplicity, guesses);
            }
        }
    }

    private int joining(int parent, long node, long child, Selection selection) {
        NeighbourList list = others[parent];
        if (list != null) {
            positions[parent] = list.seek(positions[parent], child);
            return list.count(positions[parent], child, selection);
        }
        return lists.between(node, child, selection);
    }

    private void offer(JoinOrder.Extension step, long[] nodes, long child, double multiplicity, NodeWeights guesses) {
        boolean repeat = step.parallel();
        work += CHILD_WORK + step.earlier().length;
        for (int earlier : step.earlier()) {
            if (nodes[earlier] == child) {
                if (pattern.differing().get(step.node()).get(earlier)) {
                    return;
                }
                repeat = true;
            }
        }
        nodes[step.node()] = child;
        // A step back over the same relationship leads nowhere, and to follow it up would walk a hub.
        double weight = repeat && choices.count(step.links(), nodes) == 0 ? 0 : guesses.of(step.node(), child);
        if (weight > 0) {
            if (size == children.length) {
                grow();
            }
            children[size] = child;
            multiplicities[size] = multiplicity;
            weights[size] = weight;
            repeats[size++] = repeat;
        }
    }

    private void grow() {
        int capacity = Math.max(64, 2 * size);
        guard.charge((long) BYTES_PER_CHILD * (capacity - size));
        children = Arrays.copyOf(children, capacity);
        multiplicities = Arrays.copyOf(multiplicities, capacity);
        weights = Arrays.copyOf(weights, capacity);
        repeats = Arrays.copyOf(repeats, capacity);
    }

    int size() {
        return size;
    }

    /** Drops the children from a position on. */
    void truncate(int kept) {
        size = kept;
    }

    long child(int index) {
        return children[index];
    }

    /** The ways to join it to its parents, if the relationships need not differ. */
    double multiplicity(int index) {
        return multiplicities[index];
    }

    double weight(int index) {
        return weights[index];
    }

    /** Whether two relationships of the pattern may now be between the same nodes. */
    boolean repeats(int index) {
        return repeats[index];
    }

    /** The entries compared and the children kept so far. It does not depend on which lists were at hand. */
    long work() {
        return work;
    }

    void release() {
        guard.release((long) BYTES_PER_CHILD * children.length);
    }
}
