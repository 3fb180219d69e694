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
 * <p>Users store the result. Any change to the order that this class, {@link Refiner}, {@link Decomposition} or
 * {@link Branching} arrives at needs a new version of {@link TypeString}.
 */
final class CanonicalForm {
    private static final int BYTES_PER_NODE = 160;
    private static final int BYTES_PER_RELATIONSHIP = 96;

    private CanonicalForm() {}

    /** The components follow one another, and each is numbered as it would be alone. */
    static Shape of(Shape shape, Guard guard) {
        try (Effort effort = new Effort(guard)) {
            effort.hold(
                    (long) shape.size() * BYTES_PER_NODE + (long) shape.relationships.length * BYTES_PER_RELATIONSHIP);
            List<int[]> components = shape.centres.length == 1 ? List.of() : shape.components();
            if (components.size() <= 1) {
                return shape.select(order(shape, effort));
            }
            IntArrayList order = new IntArrayList(shape.size());
            for (int[] component : components) {
                for (int node : order(shape.select(component), effort)) {
                    order.add(component[node]);
                }
            }
            return shape.select(order.toArray());
        }
    }

    private static int[] order(Shape shape, Effort effort) {
        ColouredGraph graph = ColouredGraph.of(shape);
        effort.spend(graph.weight());
        Partition partition = byOwnFeatures(shape);
        Refiner refiner = new Refiner(graph, effort);
        refiner.refine(graph, partition);
        return partition.isDiscrete() ? partition.order : run(Task.of(graph, partition, refiner, effort), effort);
    }

    private static int[] run(Task root, Effort effort) {
        Deque<Task> callers = new ArrayDeque<>();
        Task task = root;
        while (true) {
            Task needed = task.next();
            if (needed != null) {
                effort.hold(needed.bytes());
                callers.push(task);
                task = needed;
            } else if (callers.isEmpty()) {
                return task.order();
            } else {
                callers.element().accept(task);
                effort.drop(task.bytes());
                task = callers.pop();
            }
        }
    }

    /** Sorts the nodes by their first position among the centres, their labels and their loops. */
    private static Partition byOwnFeatures(Shape shape) {
        IntArrayList[] features = new IntArrayList[shape.size()];
        for (int node = 0; node < features.length; node++) {
            features[node] = IntArrayList.newListWith(shape.centres.length, shape.labels[node].length);
            features[node].addAll(shape.labels[node]);
        }
        for (int position = shape.centres.length - 1; position >= 0; position--) {
            features[shape.centres[position]].set(0, position);
        }
        for (long relationship : shape.relationships) {
            if (Shape.source(relationship) == Shape.target(relationship)) {
                features[Shape.source(relationship)].add(Shape.type(relationship));
            }
        }
        int[][] keys = new int[features.length][];
        Arrays.setAll(keys, node -> features[node].toArray());
        Integer[] sorted = new Integer[keys.length];
        Arrays.setAll(sorted, node -> node);
        Arrays.sort(sorted, (left, right) -> Arrays.compare(keys[left], keys[right]));
        int[] order = new int[keys.length];
        Arrays.setAll(order, at -> sorted[at]);
        return new Partition(order, at -> !Arrays.equals(keys[order[at]], keys[order[at - 1]]));
    }
}
