package approx.intersect;

/** Which nodes may take a place in a pattern, with a guess at the matches that each leads to. */
interface NodeWeights {
    /** False only if {@link #of} is 0. It reads nothing, so it is asked before any intersection. */
    default boolean mayTake(int place, long node) {
        return true;
    }

    /** The guess for the places after this one; 0 if the node may not take it. */
    double of(int place, long node);

    /** The part of the parents' weights that stood for a step, and that its node's weight replaces. */
    default double expected(JoinOrder.Extension step, long[] nodes) {
        return 1;
    }
}
