package approx.neighbourhood;

import approx.oracle.Guard;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Numbers the nodes of a shape so that isomorphic shapes become the same. The method is individualisation and
 * refinement (McKay and Piperno, "Practical graph isomorphism, II"), with the graph taken apart at every level.
 *
 * <p>Users store the result. Any change to the order that this class, {@link ColourRefinement}, {@link Decomposition} or
 * {@link Individualisation} arrives at needs a new version of {@link TypeString}.
 */
final class CanonicalForm {
    private static final int BYTES_PER_NODE = 160;
    private static final int BYTES_PER_RELATIONSHIP = 96;

    private CanonicalForm() {}

    /** The components follow one another, and each is numbered as it would be alone. */
    static CentredGraph of(CentredGraph shape, Guard guard) {
        try (SearchBudget budget = new SearchBudget(guard)) {
            budget.hold(
                    (long) shape.size() * BYTES_PER_NODE + (long) shape.relationships.length * BYTES_PER_RELATIONSHIP);
            List<int[]> components = shape.centres.length == 1 ? List.of() : shape.components();
            if (components.size() <= 1) {
                return shape.select(order(shape, budget));
            }
            IntArrayList order = new IntArrayList(shape.size());
            for (int[] component : components) {
                for (int node : order(shape.select(component), budget)) {
                    order.add(component[node]);
                }
            }
            return shape.select(order.toArray());
        }
    }

    private static int[] order(CentredGraph shape, SearchBudget budget) {
        ColouredGraph graph = ColouredGraph.of(shape);
        budget.spend(graph.weight());
        OrderedPartition partition = byOwnFeatures(shape);
        ColourRefinement refinement = new ColourRefinement(graph, budget);
        refinement.refine(graph, partition);
        return partition.isDiscrete()
                ? partition.order
                : run(OrderSearch.of(graph, partition, refinement, budget), budget);
    }

    private static int[] run(OrderSearch root, SearchBudget budget) {
        Deque<OrderSearch> callers = new ArrayDeque<>();
        OrderSearch task = root;
        while (true) {
            OrderSearch needed = task.next();
            if (needed != null) {
                budget.hold(needed.bytes());
                callers.push(task);
                task = needed;
            } else if (callers.isEmpty()) {
                return task.order();
            } else {
                callers.element().accept(task);
                budget.drop(task.bytes());
                task = callers.pop();
            }
        }
    }

    /** Sorts the nodes by their first position among the centres, their labels and their loops. */
    private static OrderedPartition byOwnFeatures(CentredGraph shape) {
        IntArrayList[] features = new IntArrayList[shape.size()];
        for (int node = 0; node < features.length; node++) {
            features[node] = IntArrayList.newListWith(shape.centres.length, shape.labels[node].length);
            features[node].addAll(shape.labels[node]);
        }
        for (int position = shape.centres.length - 1; position >= 0; position--) {
            features[shape.centres[position]].set(0, position);
        }
        for (long relationship : shape.relationships) {
            if (CentredGraph.source(relationship) == CentredGraph.target(relationship)) {
                features[CentredGraph.source(relationship)].add(CentredGraph.type(relationship));
            }
        }
        int[][] keys = new int[features.length][];
        Arrays.setAll(keys, node -> features[node].toArray());
        Integer[] sorted = new Integer[keys.length];
        Arrays.setAll(sorted, node -> node);
        Arrays.sort(sorted, (left, right) -> Arrays.compare(keys[left], keys[right]));
        int[] order = new int[keys.length];
        Arrays.setAll(order, at -> sorted[at]);
        return new OrderedPartition(order, at -> !Arrays.equals(keys[order[at]], keys[order[at - 1]]));
    }
}
