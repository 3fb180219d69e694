package approx.engine;

import approx.logic.Formula;
import approx.logic.Structure;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.oracle.Selection;
import approx.plan.Estimator;
import approx.plan.Leader;
import approx.plan.Leaders;
import approx.plan.Part;
import approx.plan.Plan;
import approx.plan.Sieve;
import approx.plan.ValueJoins;
import approx.sampling.CandidateOrder;
import approx.sampling.Mix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one part is sampled or swept: its leaders, their sources and the plan below them. Threads share it.
 *
 * @param axes every leader's ids, for a sweep
 * @param leastDraws fewer draws could easily miss a kind of leader that matters
 * @param blind there are hubs that no source can draw, so only a sweep can be trusted
 */
record Design(
        Part part,
        @Nullable RowGate gate,
        List<Source.Uniform> axes,
        List<Source> sources,
        Plan plan,
        Estimator.Strategy strategy,
        long leastDraws,
        boolean blind) {

    /** A survey of this many ends misses a hub with one in a thousand of them about once in fifty times. */
    private static final int SURVEY = 4096;

    /** Up to this many relationships, weights from the whole graph cost a fraction of a second. */
    private static final long SMALL_GRAPH = 200_000;

    /** Leaders by cost alone, drawn uniformly: right for a sweep, and for a bound that trusts a declared degree. */
    static Design plain(Graph graph, Part part, @Nullable RowGate gate, Share share) {
        List<Source.Uniform> axes = new ArrayList<>();
        for (Leader leader : share.leaders(graph, part)) {
            Partition own = share.in(List.of(leader.variable()));
            axes.add(new Source.Uniform(own.narrow(leader), own));
        }
        return uniform(graph, part, gate, axes);
    }

    private static Design uniform(Graph graph, Part part, @Nullable RowGate gate, List<Source.Uniform> axes) {
        return new Design(
                part,
                gate,
                axes,
                List.copyOf(axes),
                planFrom(graph, axes, part),
                Estimator.Strategy.COUNT_FIRST,
                0,
                false);
    }

    /** The same for a sweep, with value joins looked up; empty if it has none. Only a sweep meets every value. */
    Optional<Design> joined(Graph graph) {
        List<Leader> leaders = axes.stream().map(Source.Uniform::leader).toList();
        BitSet joined = ValueJoins.of(graph, part, leaders, false, true);
        List<Source.Uniform> led = IntStream.range(0, axes.size())
                .filter(index ->
                        !joined.get(index) || axes.get(index).partition().count() > 1)
                .mapToObj(axes::get)
                .toList();
        return led.size() == axes.size() ? Optional.empty() : Optional.of(uniform(graph, part, gate, led));
    }

    /** The same with sparse leaders listed, where that is less work than drawing until so many tuples have matches. */
    Design sieved(Graph graph, double wanted) {
        List<Leader> leaders = axes.stream().map(Source.Uniform::leader).toList();
        List<Leader> narrowed = Sieve.narrow(graph, part, leaders, wanted);
        List<Source.Uniform> led = IntStream.range(0, axes.size())
                .mapToObj(index -> {
                    Partition own = axes.get(index).partition();
                    return new Source.Uniform(own.narrow(narrowed.get(index)), own);
                })
                .toList();
        return narrowed.equals(leaders) ? this : uniform(graph, part, gate, led);
    }

    /** The records that a sweep reads before any row, if it looks value joins up. */
    double sizeOfAllAxes() {
        return axes.stream().mapToDouble(Source.Uniform::size).sum();
    }

    private static Plan planFrom(Graph graph, List<Source.Uniform> axes, Part part) {
        List<Var> leaders = axes.stream().map(axis -> axis.leader().variable()).toList();
        return Plan.of(graph, leaders, part.variables(), part.body());
    }

    /** The number of tuples of leaders. */
    double size() {
        return axes.stream().mapToDouble(Source.Uniform::size).reduce(1, (left, right) -> left * right);
    }

    boolean hasHubs() {
        return strategy != Estimator.Strategy.COUNT_FIRST;
    }

    /** The tuples of leaders in the store's order. */
    CandidateOrder order() {
        return new CandidateOrder(
                List.of(axes.stream().mapToLong(Source.Uniform::size).toArray()), OptionalLong.empty());
    }

    /** The same part with leaders chosen by variance too: it looks for hubs, and leads so as to meet them. */
    Design againstSkew(Graph graph, long seed) {
        if (!plan.fansOut()) {
            return this;
        }
        boolean small = graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY) <= SMALL_GRAPH;
        boolean hubs = findsHubs(graph, seed);
        Estimator.Strategy weighing = !hubs
                ? Estimator.Strategy.COUNT_FIRST
                : small ? Estimator.Strategy.WEIGH_ALL : Estimator.Strategy.WEIGH_HUBS;
        List<Source.Uniform> led = new ArrayList<>();
        for (int index = 0; index < axes.size(); index++) {
            Source.Uniform axis = axes.get(index);
            boolean free =
                    hubs && axis.leader().ids() == null && axis.partition().count() == 1;
            Optional<Leader> relationship =
                    free ? new Leaders(graph, part.component(index)).relationship() : Optional.empty();
            led.add(relationship
                    .map(leader -> new Source.Uniform(leader, Partition.WHOLE))
                    .orElse(axis));
        }
        Design uniform = new Design(part, gate, led, List.copyOf(led), planFrom(graph, led, part), weighing, 0, false);
        double density =
                led.stream().mapToDouble(axis -> axis.leader().density()).reduce(1, Math::min);
        long least = (long) (SURVEY / Math.max(density, 1.0 / Leaders.RARITY));
        boolean unseen =
                hubs && graph.relationshipIdBound().isEmpty() && led.stream().anyMatch(Design::isUnlistedNode);
        return new Design(
                part, gate, led, uniform.sources(graph, hubs && !unseen), uniform.plan, weighing, least, unseen);
    }

    private boolean findsHubs(Graph graph, long seed) {
        Set<String> types = new HashSet<>();
        List<List<String>> walked = new ArrayList<>();
        Structure.find(part.body(), Formula.Edge.class).forEach(edge -> walked.add(edge.types()));
        Structure.find(part.body(), Formula.Adjacent.class).forEach(adjacent -> walked.add(adjacent.types()));
        Structure.find(part.body(), Formula.Within.class).forEach(within -> walked.add(within.types()));
        walked.forEach(types::addAll);
        Selection selection = Selection.of(graph, walked.contains(List.of()) ? Set.of() : types, Direction.BOTH);
        double used = (double) Math.max(1, graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY))
                / (double) Math.max(1, graph.relationshipIdBound().orElse(1));
        long draws = (long) (SURVEY / Math.max(Math.min(used, 1), 1.0 / Leaders.RARITY));
        return GraphFacts.largestDegree(graph, selection, draws, true, Mix.of(seed, -4)) >= Graph.DENSE_DEGREE;
    }

    private static boolean isUnlistedNode(Source.Uniform axis) {
        return axis.leader().ids() == null && axis.leader().variable().isNode();
    }

    private List<Source> sources(Graph graph, boolean hubs) {
        List<Source> chosen = new ArrayList<>();
        for (int index = 0; index < axes.size(); index++) {
            Source.Uniform axis = axes.get(index);
            if (axis.leader().ids() != null && axis.leader().variable().isNode()) {
                // A hub in a short list may have too few of all relationships for the survey to meet it.
                chosen.add(weighted(graph, index));
            } else {
                chosen.add(
                        hubs && isUnlistedNode(axis)
                                ? new Source.WithHubs(
                                        axis, graph.relationshipIdBound().orElseThrow())
                                : axis);
            }
        }
        return chosen;
    }

    private Source weighted(Graph graph, int index) {
        Leader leader = axes.get(index).leader();
        double[] sums = new double[(int) leader.size()];
        try (Prober prober = new Prober(graph, this)) {
            double sum = 0;
            for (int i = 0; i < sums.length; i++) {
                sum += prober.weight(index, leader.id(i));
                sums[i] = sum;
            }
        }
        return new Source.Weighted(leader, sums);
    }
}
