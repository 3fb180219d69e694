package approx.neighbourhood;

import org.jspecify.annotations.Nullable;

/** The search for a canonical order of a graph under an equitable partition: a frame of an explicit stack. */
abstract class OrderSearch {
    /** Bounds the arrays of a frame, for each vertex and arc of its graph. */
    private static final int BYTES_PER_ELEMENT = 32;

    final ColouredGraph graph;
    final OrderedPartition partition;
    final ColourRefinement refinement;
    final SearchBudget budget;

    /** Vertices that automorphisms found so far exchange. These keep every cell. */
    final DisjointSets orbits;

    OrderSearch(ColouredGraph graph, OrderedPartition partition, ColourRefinement refinement, SearchBudget budget) {
        this.graph = graph;
        this.partition = partition;
        this.refinement = refinement;
        this.budget = budget;
        this.orbits = new DisjointSets(graph.size());
    }

    /** The task that suits the graph: it is taken apart if it can be, and searched if not. */
    static OrderSearch of(
            ColouredGraph graph, OrderedPartition partition, ColourRefinement refinement, SearchBudget budget) {
        budget.spend(graph.weight());
        ColouredGraph thinned = Decomposition.thin(graph, partition);
        Decomposition decomposition = new Decomposition(thinned, partition, refinement, budget);
        boolean whole = thinned.weight() == graph.weight() && decomposition.isOnePiece();
        return whole ? new Individualisation(graph, partition, refinement, budget) : decomposition;
    }

    final long bytes() {
        return (long) graph.weight() * BYTES_PER_ELEMENT;
    }

    /** The next task whose result this one needs, or null when {@link #order} is ready. */
    abstract @Nullable OrderSearch next();

    /** Takes the finished task that {@link #next} gave last. */
    abstract void accept(OrderSearch finished);

    /** The vertices in canonical order, each within the positions of its cell. Completes {@link #orbits}. */
    abstract int[] order();
}
