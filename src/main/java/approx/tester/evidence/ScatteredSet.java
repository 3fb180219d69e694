package approx.tester.evidence;

import approx.logic.Formula.Global;
import org.eclipse.collections.api.list.primitive.LongList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Leaders whose balls are disjoint. An anchor is near one of them at most, so with one to spare for each anchor the
 * atom holds wherever the anchors are, at any degree.
 */
final class ScatteredSet {
    /** Where so many leaders crowd together, more will hardly help. */
    private static final int MOST_TRIED = 512;

    private final Global atom;
    private final LongArrayList chosen = new LongArrayList();
    private final LongHashSet covered = new LongHashSet();
    private int tried;

    ScatteredSet(Global atom) {
        this.atom = atom;
    }

    /** Picks greedily from the leaders that were added to the list since the last call. */
    void extend(LongList leaders, NeighbourhoodReader neighbourhoods) {
        while (!suffices() && tried < Math.min(leaders.size(), MOST_TRIED)) {
            long leader = leaders.get(tried++);
            neighbourhoods
                    .smallBall(new long[] {leader}, atom.radius())
                    .filter(ball -> ball.noneSatisfy(covered::contains))
                    .ifPresent(ball -> {
                        chosen.add(leader);
                        covered.addAll(ball);
                    });
        }
    }

    boolean suffices() {
        return chosen.size() >= atom.count() + atom.anchors().size();
    }

    LongList leaders() {
        return chosen;
    }
}
