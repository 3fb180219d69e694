package approx.intersect;

import approx.oracle.Selection;

/** The sorted neighbours of any node, by the relationships of a pattern's types. */
interface NeighbourLists {
    NeighbourList of(long node);

    /** The length of a node's list, which for a hub does not read it. */
    long degree(long node);

    /** Whether a node's list costs no more than looking from the other side, at so many nodes. */
    boolean isWorthReading(long node, long lookUps);

    /** The relationships between two nodes that the selection takes, seen from the first. */
    default int between(long node, long other, Selection selection) {
        return degree(other) < degree(node)
                ? of(other).count(node, selection.reverse())
                : of(node).count(other, selection);
    }
}
