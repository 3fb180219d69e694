package approx.execute;

import approx.oracle.Selection;

/** Binds each node within a distance of a centre. */
final class SurroundingsStep extends Step {
    private final Register centre;
    private final Register reached;
    private final int distance;
    private final BreadthFirstSearch search;

    SurroundingsStep(ExecutionState state, Register centre, int distance, Selection selection, Register reached) {
        super(reached);
        this.centre = centre;
        this.reached = reached;
        this.distance = distance;
        this.search = new BreadthFirstSearch(state, selection);
    }

    @Override
    void open() {
        search.start(centre.location(), distance);
    }

    @Override
    boolean advance() {
        long node = search.next();
        reached.set(node);
        return node >= 0;
    }
}
