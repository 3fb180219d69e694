package approx.candidate;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.Graph;
import approx.plan.Conjuncts;
import approx.plan.Plan;
import approx.plan.PropertyTest;
import approx.plan.Statistics;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Chooses the leader of one component. */
public final class LeaderChoice {
    /** The longest list. It is also the number of probes within which no stream gives up. */
    public static final int MOST_LISTED = 100_000;

    /** A label on more than one id in this many is found by trying ids; listing it would grow with the graph. */
    public static final int RARITY = 64;

    /** What an id in a list costs, with the copies that a stream makes. */
    static final long BYTES_PER_ID = 4L * Long.BYTES;

    private static final int ALWAYS_LISTED = 4096;

    /** Planning from each of hundreds of variables would take longer than it saves. */
    private static final int MOST_COMPARED = 12;

    /** Work that passes as "at once". */
    private static final double SMALL_WORK = 200_000;

    private static final double KEY_CHECK_COST = 2;

    private final Graph graph;
    private final Part component;
    private final List<Formula> conjuncts;
    private final Statistics statistics;

    public LeaderChoice(Graph graph, Part component) {
        this.graph = graph;
        this.component = component;
        this.conjuncts = Formulas.conjuncts(component.body());
        this.statistics = Statistics.of(graph);
    }

    /**
     * The leader with the least work for all answers. A list wins only if it saves much: a few countries that everybody
     * lives in make a short list of very expensive candidates.
     */
    public Leader cheapest() {
        List<Var> common = new ArrayList<>();
        Leader best = null;
        double leastWork = Double.POSITIVE_INFINITY;
        for (Var variable : component.variables()) {
            Optional<Leader> listed = best != null && best.size() == 0 ? Optional.empty() : listed(variable, best);
            double work = listed.map(this::work).orElse(Double.POSITIVE_INFINITY);
            if (listed.isPresent() && (best == null || work < leastWork)) {
                best = listed.get();
                leastWork = work;
            } else if (listed.isEmpty() && variable.isNode()) {
                common.add(variable);
            }
        }
        boolean hasList = best != null;
        Optional<Leader> unlisted = common.stream()
                .filter(node -> !hasList || statistics.share(Conjuncts.labels(node, conjuncts)) * RARITY >= 1)
                .map(this::unlisted)
                .sorted(Comparator.comparingDouble(Leader::density))
                .limit(MOST_COMPARED)
                .min(Comparator.comparingDouble(this::work));
        if (best != null && (unlisted.isEmpty() || leastWork < Math.max(SMALL_WORK, work(unlisted.get()) / 8))) {
            return charged(best);
        }
        return unlisted.orElseThrow();
    }

    /** A leader that follows from the query's text alone, so that separate callers agree on it. */
    public Var byText() {
        return component.variables().stream()
                .filter(Var::isNode)
                .min(Comparator.comparingInt(this::textualRank))
                .orElseThrow();
    }

    /** A given node variable as the leader. */
    public Leader from(Var variable) {
        return charged(listed(variable, null).orElseGet(() -> unlisted(variable)));
    }

    private int textualRank(Var node) {
        for (Formula conjunct : conjuncts) {
            PropertyTest test = PropertyTest.of(conjunct, node);
            if (test != null
                    && test.comparison() == Comparison.EQUAL
                    && FormulaTraversal.free(test.operand()).isEmpty()) {
                return 0;
            }
        }
        return Conjuncts.labels(node, conjuncts).isEmpty() ? 2 : 1;
    }

    /**
     * A relationship to lead from, which meets a hub as often as the hub has relationships. One at an end of the
     * pattern is best: in the middle, a single relationship between two hubs could own most of the answers.
     * Without dense ids it is drawn through a node, and its bound is that of the nodes.
     */
    public Optional<Leader> relationship() {
        long bound = graph.relationshipIdBound().orElse(graph.nodeIdBound());
        List<Formula.Edge> edges = conjuncts.stream()
                .filter(Formula.Edge.class::isInstance)
                .map(Formula.Edge.class::cast)
                .toList();
        return edges.stream()
                .filter(edge -> bound > 0)
                .min(Comparator.comparing((Formula.Edge edge) -> !isAtAnEnd(edge, edges))
                        .thenComparingDouble(edge -> -density(edge, bound)))
                .map(edge -> new Leader(edge.relationship(), bound, null, density(edge, bound)));
    }

    private static boolean isAtAnEnd(Formula.Edge edge, List<Formula.Edge> edges) {
        return Set.copyOf(List.of(edge.from(), edge.to())).stream()
                .anyMatch(end -> edges.stream()
                        .noneMatch(other -> !other.equals(edge)
                                && (other.from().equals(end) || other.to().equals(end))));
    }

    private double density(Formula.Edge edge, long bound) {
        return Statistics.ends(graph, Graph.ANY, edge.types(), Direction.OUTGOING) / (double) bound;
    }

    /** The leader that a cursor names. A list is made again, by reading every id if no index gives it. */
    public Leader pinned(Var variable, long idBound, boolean listed) {
        if (!listed) {
            return new Leader(variable, idBound, null, unlisted(variable).density());
        }
        long[] ids =
                IdListing.of(graph, variable, component.body(), 8 * MOST_LISTED).orElseGet(() -> scanned(variable));
        return charged(new Leader(
                variable, idBound, Arrays.stream(ids).filter(id -> id < idBound).toArray(), 1));
    }

    private long[] scanned(Var variable) {
        if (variable.isNode()) {
            return SparseLeaders.matching(graph, component, unlisted(variable), Integer.MAX_VALUE)
                    .orElseThrow();
        }
        LongArrayList ids = new LongArrayList();
        try (Matcher matcher =
                Matcher.of(graph, List.of(), component.variables(), component.body(), GlobalCounts.NONE)) {
            for (matcher.open(); matcher.next(); ) {
                if (ids.isEmpty() || ids.getLast() != matcher.get(variable)) {
                    graph.guard().charge(BYTES_PER_ID);
                    ids.add(matcher.get(variable));
                }
            }
        }
        return ids.distinct().toSortedArray();
    }

    private Leader unlisted(Var node) {
        long bound = graph.nodeIdBound();
        double nodes = statistics.share(Conjuncts.labels(node, conjuncts)) * (double) graph.nodeCount(Graph.ANY);
        return new Leader(node, bound, null, nodes / (double) Math.max(1, bound));
    }

    private Optional<Leader> listed(Var variable, @Nullable Leader toBeat) {
        long bound = variable.isNode()
                ? graph.nodeIdBound()
                : graph.relationshipIdBound().orElse(Long.MAX_VALUE);
        int cap = toBeat == null ? MOST_LISTED : (int) Math.min(MOST_LISTED, 64 * toBeat.size());
        return IdListing.of(graph, variable, component.body(), cap, Math.max(ALWAYS_LISTED, bound / RARITY))
                .map(ids -> new Leader(variable, bound, ids, 1));
    }

    private double work(Leader leader) {
        Plan plan = Plan.of(graph, List.of(leader.variable()), component.variables(), component.body());
        if (leader.ids() != null) {
            return (double) leader.size() * plan.costOfAMatchingLeader();
        }
        // A plan's cost leaves out that a key behind DISTINCT ends most walks at their first node.
        boolean keyed = conjuncts.stream()
                .anyMatch(it -> it instanceof Formula.AtLeast quantifier
                        && SemiJoins.hasKey(leader.variable(), quantifier.body()));
        return (double) leader.size() * (keyed ? Math.min(plan.cost(), KEY_CHECK_COST) : plan.cost());
    }

    private Leader charged(Leader leader) {
        graph.guard().charge(leader.ids() == null ? 0 : BYTES_PER_ID * leader.size());
        return leader;
    }
}
