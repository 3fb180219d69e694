package approx.intersect;

import approx.oracle.Guard;
import approx.oracle.Selection;
import java.util.BitSet;
import java.util.List;

/**
 * For each place and node of a small graph, about the most ways to bind the later places.
 *
 * <p>For a tree these are the exact numbers of homomorphisms, as in FaSTest (Shin, Song, Park and Han, 2024). A place
 * with k parents gives each the k-th root of its sum, by Hölder's inequality. A spanning tree would instead weigh a hub
 * of degree d by d^3 in a 4-clique, and starve the dense core, which has most matches.
 */
final class CompletionBounds implements NodeWeights {
    private final double[][] weights;

    /** A bit for each weight above 0, which stays in the processor's cache where the weights do not. */
    private final long[][] taken;

    /** By the place, the index of its parent, and the parent's node. */
    private final double[][][] shares;

    CompletionBounds(JoinOrder order, List<BitSet> candidates, LoadedNeighbours lists, Guard guard) {
        weights = new double[candidates.size()][lists.nodes()];
        shares = new double[candidates.size()][][];
        for (int place = 0; place < weights.length; place++) {
            double[] own = weights[place];
            candidates.get(place).stream().forEach(node -> own[node] = 1);
        }
        for (int depth = order.steps().size() - 1; depth > 0; depth--) {
            JoinOrder.Extension step = order.steps().get(depth);
            int[] parents = step.parents();
            shares[step.node()] = new double[parents.length][lists.nodes()];
            for (int parent = 0; parent < parents.length; parent++) {
                BitSet nodes = candidates.get(parents[parent]);
                for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
                    guard.check();
                    double share = Math.pow(
                            sum(lists.of(node), step.selections()[parent], weights[step.node()]), 1.0 / parents.length);
                    shares[step.node()][parent][node] = share;
                    weights[parents[parent]][node] *= share;
                }
            }
        }
        taken = new long[weights.length][(lists.nodes() + Long.SIZE - 1) / Long.SIZE];
        for (int place = 0; place < weights.length; place++) {
            BitSet nodes = candidates.get(place);
            for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
                taken[place][node >>> 6] |= weights[place][node] > 0 ? 1L << node : 0;
            }
        }
    }

    private static double sum(NeighbourList list, Selection selection, double[] weights) {
        double sum = 0;
        for (int index = list.from(); index < list.to(); index++) {
            long entry = list.entries()[index];
            sum += NeighbourList.isSelected(entry, selection) ? weights[(int) NeighbourList.other(entry)] : 0;
        }
        return sum;
    }

    @Override
    public boolean mayTake(int place, long node) {
        return (taken[place][(int) (node >>> 6)] & 1L << node) != 0;
    }

    @Override
    public double of(int place, long node) {
        return weights[place][(int) node];
    }

    @Override
    public double expected(JoinOrder.Extension step, long[] nodes) {
        double product = 1;
        for (int parent = 0; parent < step.parents().length; parent++) {
            product *= shares[step.node()][parent][(int) nodes[step.parents()[parent]]];
        }
        return product;
    }
}
