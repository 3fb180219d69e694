package approx.tester.certificate;

import approx.oracle.Guard;
import approx.sampling.Mix;
import approx.tester.evidence.NeighbourhoodReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** Follows a {@link CutRule} from a node to the piece around it. */
final class Pieces {
    /** {@code cutEnds} counts the relationships that leave the piece. */
    record Piece(LongSet nodes, long cutEnds) {}

    /** The search for one piece stops at this many relationships read, as it does next to a hub. */
    private static final int MOST_READ = 200_000;

    private static final long NO_FORK = -1;

    private final CutRule rule;
    private final NeighbourhoodReader neighbourhoods;
    private final Guard guard;
    private LongObjectHashMap<long[]> links = new LongObjectHashMap<>();
    private LongLongHashMap forks = new LongLongHashMap();
    private int read;

    Pieces(CutRule rule, NeighbourhoodReader neighbourhoods, Guard guard) {
        this.rule = rule;
        this.neighbourhoods = neighbourhoods;
        this.guard = guard;
    }

    /** The piece, or empty if it is too large. */
    Optional<Piece> around(long start) {
        links = new LongObjectHashMap<>();
        forks = new LongLongHashMap();
        read = 0;
        LongHashSet nodes = LongHashSet.newSetWith(start);
        LongArrayList queue = LongArrayList.newListWith(start);
        for (int next = 0; next < queue.size(); next++) {
            long node = queue.get(next);
            for (long other : neighbours(node)) {
                if (!nodes.contains(other) && !isCut(node, other)) {
                    nodes.add(other);
                    queue.add(other);
                }
                if (nodes.size() > rule.largestPiece() || read >= MOST_READ) {
                    return Optional.empty();
                }
            }
        }
        long cutEnds = 0;
        for (long node : queue.toArray()) {
            for (long other : neighbours(node)) {
                cutEnds += nodes.contains(other) ? 0 : 1;
            }
        }
        return Optional.of(new Piece(nodes, cutEnds));
    }

    private long[] neighbours(long node) {
        guard.check();
        long[] others = links.get(node);
        if (others == null) {
            others = neighbourhoods.neighbours(node, MOST_READ - read);
            read += others.length;
            links.put(node, others);
        }
        return others;
    }

    private boolean isCut(long one, long other) {
        return !rule.cutsNothing()
                && (hash(one, other) < rule.cutRate() || isDroppedByFork(one, other))
                && haveLongArms(new ArrayList<>(List.of(new Arm(one, other), new Arm(other, one))), 2);
    }

    private double hash(long one, long other) {
        return Mix.unit(Mix.of(Mix.of(rule.seed(), Math.min(one, other)), Math.max(one, other)));
    }

    private boolean isDroppedByFork(long one, long other) {
        long keptByOne = keptByFork(one);
        long keptByOther = keptByFork(other);
        return (keptByOne != NO_FORK || keptByOther != NO_FORK) && keptByOne != other && keptByOther != one;
    }

    /** The neighbour on the one long arm that a fork stays with. */
    private long keptByFork(long node) {
        if (neighbours(node).length < 3) {
            return NO_FORK;
        }
        return forks.getIfAbsentPut(node, () -> {
            List<Arm> arms = new ArrayList<>();
            LongHashSet.newSetWith(neighbours(node)).without(node).each(other -> arms.add(new Arm(node, other)));
            return haveLongArms(arms, 3)
                    ? Collections.max(arms, Comparator.comparingDouble(arm -> hash(node, arm.first())))
                            .first()
                    : NO_FORK;
        });
    }

    /** Walks the arms in turns and drops those that end, so short ones settle it before a long one costs much. */
    private boolean haveLongArms(List<Arm> arms, int wanted) {
        for (int size = 1; size <= rule.longArm() && arms.size() >= wanted; size++) {
            arms.removeIf(arm -> !arm.grow());
        }
        return arms.size() >= wanted;
    }

    /** A walk away from a node. */
    private final class Arm {
        private final LongHashSet seen;
        private final LongArrayList queue;
        private int expanded;
        private int size = 1;

        Arm(long from, long first) {
            seen = LongHashSet.newSetWith(from, first);
            queue = LongArrayList.newListWith(first);
        }

        long first() {
            return queue.getFirst();
        }

        /** Takes in one more node, if there is one. */
        boolean grow() {
            while (queue.size() <= size && expanded < queue.size()) {
                long[] others = neighbours(queue.get(expanded++));
                for (int i = 0; i < others.length && queue.size() <= rule.longArm(); i++) {
                    if (seen.add(others[i])) {
                        queue.add(others[i]);
                    }
                }
            }
            return queue.size() > size++;
        }
    }
}
