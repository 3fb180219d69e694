package approx.estimate;

import approx.estimate.distribution.LeaderDistribution;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.sampling.Mix;
import java.util.List;

/** One thread's random candidates. A draw depends on the seed and its number alone. */
public final class CandidateDrawer implements AutoCloseable {
    private final Guard guard;
    private final List<LeaderDistribution.Drawer> leaders;
    private final long[] ids;
    private final CandidateBatch batch;

    public CandidateDrawer(Graph graph, List<LeaderDistribution> distributions) {
        guard = graph.guard();
        leaders = distributions.stream()
                .map(distribution -> distribution.open(graph))
                .toList();
        ids = new long[leaders.size()];
        batch = new CandidateBatch(ids.length);
    }

    /** The candidates of some consecutive draws, without the blank ones. It is valid until the next call. */
    public CandidateBatch draw(long seed, long from, long to) {
        batch.clear();
        for (long draw = from; draw < to; draw++) {
            guard.check();
            long bits = Mix.of(seed, draw);
            double scale = 1;
            for (int index = 0; index < ids.length && scale > 0; index++) {
                LeaderDistribution.Drawer leader = leaders.get(index);
                ids[index] = leader.draw(Mix.of(bits, index));
                double chance = ids[index] == LeaderDistribution.BLANK ? 0 : leader.chance(ids[index]);
                scale = chance > 0 ? scale / chance : 0;
            }
            if (scale > 0) {
                batch.add(ids, scale, ~bits);
            }
        }
        return batch;
    }

    @Override
    public void close() {
        leaders.forEach(LeaderDistribution.Drawer::close);
    }
}
