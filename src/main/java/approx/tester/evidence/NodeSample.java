package approx.tester.evidence;

import approx.sampling.Permutation;
import java.util.function.LongPredicate;

/** Draws the nodes of a frame without replacement, and counts those that pass a test. */
final class NodeSample {
    private final SamplingFrame frame;
    private final NeighbourhoodReader neighbourhoods;
    private final LongPredicate isHit;
    private final Permutation order;
    private long position;
    private long drawn;
    private long hits;

    NodeSample(SamplingFrame frame, NeighbourhoodReader neighbourhoods, long seed, LongPredicate isHit) {
        this.frame = frame;
        this.neighbourhoods = neighbourhoods;
        this.isHit = isHit;
        this.order = new Permutation(Math.max(1, frame.size()), seed);
    }

    /**
     * The draws after which so few hits have probability below failure / ((hits + 1)(hits + 2)), if the true share
     * is {@code share} or more. These add up to {@code failure} over all numbers of hits. It is Chernoff's bound on
     * the lower tail, which also holds without replacement.
     */
    static double size(long hits, double share, double failure) {
        double log = Math.log((hits + 1.0) * (hits + 2.0) / failure);
        return (hits == 0 ? log : hits + log + Math.sqrt(log * log + 2 * hits * log)) / share;
    }

    /** Whether the draws so far show that less than this share of the frame would be hits. */
    boolean showsShareBelow(double share, double failure) {
        return drawn >= size(hits, share, failure);
    }

    boolean isExhausted() {
        return position == frame.size();
    }

    /** Looks at the next id, which counts as a draw only if it is in the frame. True for a hit. */
    boolean step() {
        long node = frame.at(order.at(position++));
        if (!frame.isListed() && !neighbourhoods.exists(node, frame.label())) {
            return false;
        }
        drawn++;
        boolean hit = isHit.test(node);
        hits += hit ? 1 : 0;
        return hit;
    }

    long drawn() {
        return drawn;
    }

    SamplingFrame frame() {
        return frame;
    }
}
