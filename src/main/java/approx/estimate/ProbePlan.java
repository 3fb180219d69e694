package approx.estimate;

import approx.estimate.distribution.LeaderDistribution;
import approx.estimate.distribution.LeaderIds;
import approx.oracle.Graph;
import approx.sampling.CandidateOrder;
import approx.screening.LoadedAdjacency;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** The candidates of one part of a query, and the means to find their rows. Threads share it. */
public interface ProbePlan {
    /** A candidate has one id of each. */
    List<LeaderIds> leaders();

    Prober open(Graph graph);

    /** Whether several threads may each open a prober. */
    boolean isParallel();

    /** Whether a node of high degree can give one candidate many rows. */
    boolean fansOut();

    /** The paper's M: the most rows of one candidate if no node has more than this degree. It may be infinite. */
    double mostRows(long degree, long nodes);

    /** The types of the relationships that it follows; none for all. */
    Set<String> types();

    /** How many rows a small structure can own. */
    MatchBound matchBound(double typicalDegree, boolean stackedBundles);

    /** The relationships of its {@link #types}, if it has read them all. */
    default Optional<LoadedAdjacency> adjacency() {
        return Optional.empty();
    }

    /** The same rows, led in a way that meets hubs as often as they matter. It need not be fit for a sweep. */
    default ProbePlan amongHubs(Graph graph) {
        return this;
    }

    /** The same candidates for a sweep, without the ids that a label's index rules out. */
    default ProbePlan withLabelListed(Graph graph) {
        return this;
    }

    /** About the ids that {@link #withLabelListed} leaves out. */
    default double idsWithoutLabel() {
        return 0;
    }

    /** Whether a candidate is any node, and is decided by its labels and properties. */
    default boolean readsOneNode() {
        return false;
    }

    /** Whether a row never belongs to a hub while it has a lighter node. */
    default boolean hubsOwnLittle() {
        return false;
    }

    /** So many draws of a used id miss a kind of candidate that is one in a thousand about once in fifty times. */
    default long leastDraws() {
        return 4096;
    }

    /** How to draw one leader where nothing is known of the graph's structures. */
    default LeaderDistribution distribution(Graph graph, int leader) {
        return leaders().get(leader);
    }

    /** The number of candidates. */
    default double size() {
        return leaders().stream().mapToDouble(LeaderIds::size).reduce(1, (left, right) -> left * right);
    }

    /** The records that a sweep reads before any row, if it looks value joins up. */
    default double idsOfAllLeaders() {
        return leaders().stream().mapToDouble(LeaderIds::size).sum();
    }

    /** The candidates in the store's order. */
    default CandidateOrder order() {
        return new CandidateOrder(
                List.of(leaders().stream().mapToLong(LeaderIds::size).toArray()), OptionalLong.empty());
    }
}
