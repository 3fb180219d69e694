package approx.enumerate;

import approx.call.Call;
import approx.call.ConfigKey;
import approx.candidate.LeaderChoice;
import approx.candidate.Partition;
import approx.estimate.GraphFacts;
import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.List;
import java.util.OptionalLong;

/**
 * Turns the promise "all answers, if there are gamma·n^c" into a share of the candidates. That many answers fill at
 * least gamma·n^c / M candidates, M being the most that one can have under the degree bound.
 */
final class GiveUpThreshold {
    /** A hub that could own the threshold's share of the answers has about that share of the relationships. */
    private static final long MOST_SURVEYED = 1 << 16;

    private final Graph graph;
    private final List<CandidateSpace> spaces;
    private final OptionalLong declaredDegree;
    private final double gamma;
    private final long seed;
    private final double answersPerCell;
    private long degree = -1;
    private long surveyedDegree = -1;
    private double share;

    GiveUpThreshold(Call call, List<CandidateSpace> spaces, double cells, Partition partition, long seed) {
        this.graph = call.graph();
        this.spaces = spaces;
        this.declaredDegree = call.config().maxDegree();
        this.gamma = call.config().get(ConfigKey.GAMMA);
        this.seed = seed;
        int components =
                spaces.stream().mapToInt(space -> space.components).max().orElse(0);
        double ratio = Math.pow(GraphFacts.nodesAtLeast(graph), components) / cells;
        answersPerCell = Double.isFinite(ratio) ? gamma * ratio / (double) partition.count() : 0;
    }

    /** The cells that hold the first 100,000 real candidates. */
    long firstCandidates() {
        double used = Math.max(1, GraphFacts.nodesAtLeast(graph)) / (double) Math.max(1, graph.nodeIdBound());
        double dilution = spaces.stream()
                .mapToDouble(space -> space.axes.stream()
                        .mapToDouble(axis -> axis.dilution(used))
                        .reduce(1, (left, right) -> left * right))
                .sum();
        return (long) Math.ceil(LeaderChoice.MOST_LISTED * Math.max(1, dilution));
    }

    /** The enumerator's mu. Without a declared bound it looks for hubs once before the stream gives up. */
    double productiveShare(boolean aboutToGiveUp) {
        if (aboutToGiveUp && declaredDegree.isEmpty() && surveyedDegree < 0) {
            long draws = (long) Math.min(MOST_SURVEYED, 32 / gamma);
            boolean matters = spaces.stream().anyMatch(space -> space.plan.fansOut());
            surveyedDegree = matters ? GraphFacts.largestDegree(graph, draws, Mix.of(seed, -3)) : 0;
        }
        long met = Math.max(0, surveyedDegree);
        for (CandidateSpace space : spaces) {
            met = Math.max(met, space.largestDegree());
        }
        if (declaredDegree.orElse(met) != degree) {
            degree = declaredDegree.orElse(met);
            share = Math.min(1, answersPerCell / mostRows());
        }
        return share;
    }

    /** M, by the degree that {@link #productiveShare} went by. */
    double mostRows() {
        return spaces.stream()
                .mapToDouble(space -> space.mostRows(degree))
                .max()
                .orElse(1);
    }
}
