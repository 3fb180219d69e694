package approx.estimate.distribution;

import approx.oracle.Graph;
import approx.sampling.Mix;

/** Draws from one of two distributions. An id's chance is that through both, so they may overlap. */
public record LeaderMixture(LeaderDistribution usual, LeaderDistribution other, double otherShare)
        implements LeaderDistribution {
    @Override
    public Drawer open(Graph graph) {
        Drawer first = usual.open(graph);
        Drawer second = other.open(graph);
        return new Drawer() {
            @Override
            public long draw(long bits) {
                return (Mix.unit(bits) < otherShare ? second : first).draw(Mix.of(bits, 2));
            }

            @Override
            public double chance(long id) {
                return (1 - otherShare) * first.chance(id) + otherShare * second.chance(id);
            }

            @Override
            public void close() {
                first.close();
                second.close();
            }
        };
    }

    @Override
    public double leastChance(long degree) {
        return (1 - otherShare) * usual.leastChance(degree);
    }
}
