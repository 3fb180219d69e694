package approx.intersect;

import approx.candidate.Leader;
import approx.candidate.Partition;
import approx.estimate.Prober;
import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.estimate.distribution.WeightedLeaders;
import approx.oracle.Graph;
import approx.screening.LoadedAdjacency;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A plain pattern on a graph small enough to read once: its roots are drawn in proportion to a bound on their matches. */
final class LoadedPatternPlan extends PatternPlan {

    private final LoadedNeighbours lists;
    private final JoinOrder order;
    private final CompletionBounds bounds;
    private final long[] roots;
    private final long largestDegree;
    private final int width;

    LoadedPatternPlan(Graph graph, PlainPattern pattern, LoadedNeighbours lists) {
        super(pattern);
        this.lists = lists;
        List<BitSet> candidates = CandidateFiltering.candidates(graph, pattern, lists);
        double[] breadth = IntStream.range(0, candidates.size())
                .mapToDouble(place -> {
                    long links = pattern.links().stream()
                            .filter(link -> link.touches(place))
                            .count();
                    // A leaf cuts nothing, so it comes last.
                    return links == 1
                            ? Double.MAX_VALUE
                            : candidates.get(place).cardinality() / (double) (links * links);
                })
                .toArray();
        Comparator<Integer> narrowest = Comparator.comparingDouble(place -> breadth[place]);
        order = JoinOrder.from(
                pattern,
                IntStream.range(0, breadth.length).boxed().min(narrowest).orElseThrow(),
                narrowest);
        bounds = new CompletionBounds(order, candidates, lists, graph.guard());
        roots = candidates.get(order.root()).stream()
                .filter(node -> bounds.mayTake(order.root(), node))
                .asLongStream()
                .toArray();
        largestDegree = lists.largestDegree();
        // A triangle's last step counts all children, so more roots tell more than more partial matches of each.
        width = pattern.nodes().size() <= 3 ? 2 : 2 * pattern.nodes().size();
    }

    static long bytes(PlainPattern pattern, long nodes, long relationships) {
        long arrays = 2L + pattern.nodes().size() + pattern.links().size();
        return relationships * LoadedNeighbours.BYTES_PER_RELATIONSHIP + arrays * nodes * Double.BYTES;
    }

    @Override
    public List<LeaderIds> leaders() {
        return List.of(
                new LeaderIds(new Leader(pattern.nodes().get(order.root()), lists.nodes(), roots, 1), Partition.WHOLE));
    }

    @Override
    public LeaderDistribution distribution(Graph graph, int leader) {
        return new WeightedLeaders(roots, root -> bounds.of(order.root(), root));
    }

    @Override
    public Optional<LoadedAdjacency> adjacency() {
        return Optional.of(lists);
    }

    /** A draw follows several partial matches. */
    @Override
    public long leastDraws() {
        return super.leastDraws() / width;
    }

    @Override
    public Prober open(Graph graph) {
        return new PatternProber(new PatternCounter(graph, pattern, lists, width), List.of(order)) {
            @Override
            long begin(long node) {
                return 0;
            }

            @Override
            NodeWeights weights(JoinOrder only) {
                return bounds;
            }

            @Override
            public long largestDegree() {
                return largestDegree;
            }
        };
    }
}
