package approx.tester.stars;

import approx.tester.stars.Star.End;
import java.util.List;

/**
 * A small tree of new nodes, none of them a violator. Only common ends are left open, and on a <i>cap</i> the one rare
 * end of its root by which it closes another.
 *
 * @param caps one for each other rare end of the root
 * @param edits those that build it from nodes without relationships, and half of those that link its open ends
 */
public record Gadget(Star root, List<Cap> caps, Balance balance, double edits) {
    /** The gadget that closes an end. */
    public record Cap(End closed, Gadget gadget) {}
}
