package approx.tester.evidence;

import approx.sampling.Permutation;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/** Draws the nodes of a frame without replacement, and counts those that pass a test. */
public final class NodeSample {
    /** Where fewer ids than one in so many are in the frame, finding a sample is no constant work. */
    private static final int MOST_IDS_A_DRAW = 32;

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
    public static double size(long hits, double share, double failure) {
        double log = Math.log((hits + 1.0) * (hits + 2.0) / failure);
        // The mean m at which exp(-m) (e m / hits)^hits is that small. Each turn stays above it, and comes closer.
        double mean = hits == 0 ? log : hits + log + Math.sqrt(log * log + 2 * hits * log);
        for (int turn = 0; turn < 3 && hits > 0; turn++) {
            mean = log + hits * (1 + Math.log(mean / hits));
        }
        return mean / share;
    }

    /** Whether the draws so far show that less than this share of the frame would be hits. */
    public boolean showsShareBelow(double share, double failure) {
        return drawn >= size(hits, share, failure);
    }

    /** Whether its nodes are so rare among the ids that listing or finding them grows with the graph. */
    boolean isOfRareNodes(long idBound, int small) {
        return frame.size() > small
                && (frame.isListed()
                        ? idBound > MOST_IDS_A_DRAW * frame.size()
                        : position > MOST_IDS_A_DRAW * drawn + small);
    }

    public long hits() {
        return hits;
    }

    public boolean isExhausted() {
        return position == frame.size();
    }

    /** The ids of the next steps, or of all that are left. */
    public long[] nextIds(int steps) {
        return LongStream.range(position, Math.min(frame.size(), position + steps))
                .map(at -> frame.at(order.at(at)))
                .toArray();
    }

    /** Looks at the next id, which counts as a draw only if it is in the frame. True for a hit. */
    public boolean step() {
        long node = frame.at(order.at(position++));
        if (!frame.isListed() && !neighbourhoods.exists(node, frame.label())) {
            return false;
        }
        drawn++;
        boolean hit = isHit.test(node);
        hits += hit ? 1 : 0;
        return hit;
    }

    public long drawn() {
        return drawn;
    }

    SamplingFrame frame() {
        return frame;
    }
}
