package approx.execute;

import approx.logic.Formula;

/** Answers the atoms of the normal form that speak of the whole graph. */
@FunctionalInterface
public interface GlobalCounts {
    /** For formulas without such atoms. */
    GlobalCounts NONE = (atom, anchors) -> {
        throw new IllegalStateException("A global atom outside a tester: " + atom);
    };

    /** @param anchorNodes for each anchor its node, or its source node; valid during the call */
    boolean holds(Formula.Global atom, long[] anchorNodes);
}
