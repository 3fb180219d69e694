package approx.candidate;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Locality;
import approx.logic.Structure;
import approx.logic.Term;
import approx.logic.Ties;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.TimeLimitException;
import approx.plan.Conjuncts;
import approx.plan.Plan;
import approx.plan.PropertyTest;
import approx.plan.Statistics;
import approx.sampling.Permutation;
import approx.value.Comparison;
import approx.value.Identity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Replaces "this node can be reached from a start node with a given key" by the set of such nodes. DISTINCT and EXISTS
 * hide the start behind a quantifier, and looking for it from every candidate costs far more than one walk from it.
 *
 * <p>The work is bounded, and no row, part or order of a stable plan changes, so cursors and partitions do not notice.
 */
public final class SemiJoins {
    private static final int MOST_STARTS = 4096;
    private static final long MOST_WORK = 8L * LeaderChoice.MOST_LISTED;

    /** If trying nodes finds this many in a small share of the work of a scan, a sample of them beats the scan. */
    private static final int PILOT_HITS = 64;

    private static final int SCAN_TO_PILOT = 16;

    private final Graph graph;
    private final Map<Formula, Formula> replacements = new HashMap<>();
    private final Map<Formula, Optional<long[]>> starts = new HashMap<>();

    /** One alternative of the condition, with its quantifier opened. */
    private record Walk(Var start, List<Var> variables, Formula body) {}

    public SemiJoins(Graph graph) {
        this.graph = graph;
    }

    public Part reduce(Part part) {
        List<Formula> conjuncts = new ArrayList<>(Formulas.conjuncts(part.body()));
        conjuncts.replaceAll(conjunct -> replacements.computeIfAbsent(conjunct, unseen -> reduced(unseen, part)));
        return new Part(part.variables(), Formulas.and(conjuncts), part.components());
    }

    private Formula reduced(Formula conjunct, Part part) {
        List<Formula> alternatives = Formulas.disjuncts(conjunct);
        if (alternatives.stream().noneMatch(Formula.AtLeast.class::isInstance)) {
            return conjunct;
        }
        Set<Var> free = Structure.free(conjunct);
        if (free.size() != 1 || !free.iterator().next().isNode() || !Locality.isLocal(conjunct)) {
            return conjunct;
        }
        Var reached = free.iterator().next();
        List<Walk> walks = alternatives.stream()
                .flatMap(alternative -> walk(alternative, reached).stream())
                .toList();
        try {
            return walks.size() < alternatives.size()
                    ? conjunct
                    : reachable(reached, conjunct, walks, listedCandidates(part.componentOf(reached)))
                            .map(ids -> hasIdIn(reached, ids))
                            .orElse(conjunct);
        } catch (TimeLimitException timeUp) {
            throw timeUp;
        } catch (ApproxException ofAnExpression) {
            // It may have failed on a node that the other conditions rule out.
            return conjunct;
        }
    }

    private static Optional<Walk> walk(Formula alternative, Var reached) {
        List<Var> variables = new ArrayList<>(List.of(reached));
        Formula body = alternative;
        if (alternative instanceof Formula.AtLeast quantifier && quantifier.count() == 1) {
            variables.addAll(quantifier.variables());
            body = quantifier.body();
        }
        Formula opened = body;
        return variables.stream()
                .filter(variable -> variable.isNode() && hasKey(variable, opened))
                .findFirst()
                .filter(start -> Ties.of(opened).components(variables).size() == 1)
                .map(start -> new Walk(start, variables, opened));
    }

    /** Whether the formula equates a property or the id of the variable with a constant. */
    static boolean hasKey(Var variable, Formula formula) {
        return Formulas.conjuncts(formula).stream().anyMatch(conjunct -> {
            PropertyTest test = PropertyTest.of(conjunct, variable);
            return test != null && test.isEquality() && test.operand() instanceof Term.Constant;
        });
    }

    /** The fewest candidates that the conditions outside quantifiers leave, if they are few. */
    private OptionalInt listedCandidates(Part component) {
        Formula plain = Formulas.and(Formulas.conjuncts(component.body()).stream()
                .filter(conjunct ->
                        Structure.find(conjunct, Formula.AtLeast.class).isEmpty())
                .toList());
        return component.variables().stream()
                .flatMap(variable -> IdListing.of(graph, variable, plain, MOST_STARTS).stream())
                .mapToInt(ids -> ids.length)
                .min();
    }

    private Optional<long[]> reachable(Var reached, Formula conjunct, List<Walk> walks, OptionalInt candidates) {
        // With few candidates, it must not cost more than checking each of them.
        double checks = walks.stream().mapToDouble(walk -> cost(reached, walk)).sum();
        long workLeft = candidates.isPresent() ? (long) Math.min(MOST_WORK, checks * candidates.getAsInt()) : MOST_WORK;
        LongHashSet ids = new LongHashSet();
        for (Walk walk : walks) {
            long budget = workLeft;
            Formula own = Formulas.and(Formulas.conjuncts(walk.body()).stream()
                    .filter(condition -> Structure.free(condition).equals(Set.of(walk.start())))
                    .toList());
            Optional<long[]> from = starts.computeIfAbsent(
                    own,
                    unseen -> IdListing.of(graph, walk.start(), own, (int) Math.min(MOST_STARTS, budget), 0)
                            .or(() -> {
                                long size = graph.nodeCount(label(walk.start(), own));
                                boolean pays =
                                        candidates.isPresent() ? size <= budget : isRare(reached, conjunct, size);
                                return pays ? scan(walk.start(), own) : Optional.empty();
                            }));
            if (from.isEmpty() || from.get().length * cost(walk.start(), walk) > budget) {
                return Optional.empty();
            }
            try (Matcher matcher =
                    Matcher.of(graph, List.of(walk.start()), walk.variables(), walk.body(), GlobalCounts.NONE)) {
                matcher.limitWork(budget);
                for (long start : from.get()) {
                    matcher.start(start);
                    while (ids.size() <= LeaderChoice.MOST_LISTED && matcher.next()) {
                        ids.add(matcher.get(reached));
                    }
                    if (ids.size() > LeaderChoice.MOST_LISTED || matcher.isOverLimit()) {
                        return Optional.empty();
                    }
                }
                workLeft -= matcher.work();
            }
        }
        graph.guard().charge(LeaderChoice.BYTES_PER_ID * ids.size());
        return Optional.of(ids.toSortedArray());
    }

    private double cost(Var from, Walk walk) {
        return Plan.of(graph, List.of(from), walk.variables(), walk.body()).cost();
    }

    private int label(Var node, Formula conditions) {
        return Statistics.rarest(graph, Conjuncts.labels(node, Formulas.conjuncts(conditions)));
    }

    /** Whether trying nodes at random is so slow to find some that a scan of this size for the start is better. */
    private boolean isRare(Var reached, Formula conjunct, long scanSize) {
        Permutation order = new Permutation(graph.nodeIdBound(), 0);
        long tries = Math.min(graph.nodeIdBound(), LeaderChoice.MOST_LISTED);
        long work = 0;
        int hits = 0;
        try (Matcher matcher = Matcher.of(graph, List.of(reached), List.of(reached), conjunct, GlobalCounts.NONE)) {
            for (long tried = 0; tried < tries && hits < PILOT_HITS && work * SCAN_TO_PILOT < scanSize; tried++) {
                hits += matcher.holds(order.at(tried)) ? 1 : 0;
                work = matcher.work();
            }
        }
        return work * SCAN_TO_PILOT >= scanSize;
    }

    private Optional<long[]> scan(Var start, Formula conditions) {
        int label = label(start, conditions);
        LongArrayList ids = new LongArrayList();
        try (Matcher matcher = Matcher.of(graph, List.of(start), List.of(start), conditions, GlobalCounts.NONE);
                IdCursor nodes = (label == Graph.ANY ? Optional.<IdCursor>empty() : graph.scan(EntityKind.NODE, label))
                        .orElseGet(() -> IdCursor.below(graph.nodeIdBound()))) {
            for (long id = nodes.next(); id != IdCursor.END && ids.size() <= MOST_STARTS; id = nodes.next()) {
                if (matcher.holds(id)) {
                    ids.add(id);
                }
            }
        }
        return ids.size() <= MOST_STARTS ? Optional.of(ids.toArray()) : Optional.empty();
    }

    private static Formula hasIdIn(Var node, long[] ids) {
        Term id = new Term.Apply(Identity.ID, List.of(new Term.Variable(node)));
        return new Formula.Test(new Term.Apply(
                Comparison.IN, List.of(id, new Term.Constant(VirtualValues.fromArray(Values.longArray(ids))))));
    }
}
