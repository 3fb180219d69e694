package approx.candidate;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Locality;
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
import approx.value.Entities;
import approx.value.Identity;
import approx.value.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.eclipse.collections.api.map.primitive.LongLongMap;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Replaces "this node can be reached from a start node with a given key" by the set of such nodes. DISTINCT, EXISTS and counts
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

    private final Map<Walk, Optional<LongLongMap>> matches = new HashMap<>();
    private long workLeft;

    /** A subquery with one free node, and a node in it that has a key. */
    private record Walk(Var start, Var reached, List<Var> variables, Formula body) {
        /** The conditions on the start alone. */
        Formula atStart() {
            return Formulas.and(Formulas.conjuncts(body).stream()
                    .filter(condition -> FormulaTraversal.free(condition).equals(Set.of(start)))
                    .toList());
        }
    }

    public SemiJoins(Graph graph) {
        this.graph = graph;
    }

    public Part reduce(Part part) {
        List<Formula> conjuncts = new ArrayList<>(Formulas.conjuncts(part.body()));
        conjuncts.replaceAll(conjunct -> replacements.computeIfAbsent(conjunct, unseen -> reduced(unseen, part)));
        return new Part(part.variables(), Formulas.and(conjuncts), part.components());
    }

    /** A column with its counts looked up, where {@link #reduce(Part)} has already walked from their start. */
    public Term reduce(Term column) {
        if (column instanceof Term.Apply apply && !matches.isEmpty()) {
            return new Term.Apply(
                    apply.operator(),
                    apply.arguments().stream().map(this::reduce).toList());
        }
        if (!(column instanceof Term.Count count) || matches.isEmpty()) {
            return column;
        }
        workLeft = MOST_WORK;
        return onlyNode(new Formula.Test(count))
                .flatMap(reached -> walk(reached, count.variables(), count.body()))
                .filter(this::hasKnownStart)
                .flatMap(walk -> matches(walk, () -> false)
                        .<Term>map(counts ->
                                new Term.Apply(new CountLookup(counts), List.of(new Term.Variable(walk.reached())))))
                .orElse(column);
    }

    private record CountLookup(LongLongMap counts) implements Operator {
        @Override
        public String symbol() {
            return "count";
        }

        @Override
        public AnyValue apply(AnyValue[] arguments, Entities entities) {
            return Values.longValue(counts.get(((VirtualNodeValue) arguments[0]).id()));
        }
    }

    private Formula reduced(Formula conjunct, Part part) {
        Formula condition = conjunct instanceof Formula.Not not ? not.operand() : conjunct;
        List<Formula> alternatives = Formulas.disjuncts(condition);
        Optional<Var> reached = alternatives.stream().anyMatch(Formula.AtLeast.class::isInstance)
                ? onlyNode(condition)
                : Optional.empty();
        if (reached.isEmpty()) {
            return conjunct;
        }
        List<Walk> walks = alternatives.stream()
                .flatMap(alternative -> (alternative instanceof Formula.AtLeast quantifier
                                ? walk(reached.get(), quantifier.variables(), quantifier.body())
                                : walk(reached.get(), List.of(), alternative))
                        .stream())
                .toList();
        // A negation leaves most candidates, so it is not worth a search for its start.
        boolean negated = conjunct instanceof Formula.Not;
        if (walks.size() < alternatives.size() || (negated && !walks.stream().allMatch(this::hasKnownStart))) {
            return conjunct;
        }
        // With few candidates, it must not cost more than checking each of them.
        OptionalInt candidates = listedCandidates(part.componentOf(reached.get()));
        double checks =
                walks.stream().mapToDouble(walk -> cost(walk.reached(), walk)).sum();
        workLeft = candidates.isPresent() ? (long) Math.min(MOST_WORK, checks * candidates.getAsInt()) : MOST_WORK;
        LongHashSet ids = new LongHashSet();
        for (int i = 0; i < walks.size(); i++) {
            Walk walk = walks.get(i);
            long size = graph.nodeCount(label(walk.start(), walk.body()));
            Optional<LongLongMap> counts = matches(
                    walk, () -> candidates.isPresent() ? size <= workLeft : isRare(walk.reached(), condition, size));
            if (counts.isEmpty()) {
                return conjunct;
            }
            long least = alternatives.get(i) instanceof Formula.AtLeast quantifier ? quantifier.count() : 1;
            ids.addAll(counts.get().select((id, count) -> count >= least).keySet());
        }
        Formula isListed = hasIdIn(reached.get(), ids.toSortedArray());
        return negated ? Formulas.not(isListed) : isListed;
    }

    private static Optional<Var> onlyNode(Formula formula) {
        Set<Var> free = FormulaTraversal.free(formula);
        return free.size() == 1 && Locality.isLocal(formula)
                ? free.stream().filter(Var::isNode).findAny()
                : Optional.empty();
    }

    private static Optional<Walk> walk(Var reached, List<Var> hidden, Formula body) {
        List<Var> variables = Stream.concat(Stream.of(reached), hidden.stream()).toList();
        return variables.stream()
                .filter(variable -> variable.isNode() && hasKey(variable, body))
                .findFirst()
                .filter(start -> Ties.of(body).components(variables).size() == 1)
                .map(start -> new Walk(start, reached, variables, body));
    }

    private boolean hasKnownStart(Walk walk) {
        return starts.getOrDefault(walk.atStart(), Optional.empty()).isPresent();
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
                        FormulaTraversal.find(conjunct, Formula.AtLeast.class).isEmpty())
                .toList());
        return component.variables().stream()
                .flatMap(variable -> IdListing.of(graph, variable, plain, MOST_STARTS).stream())
                .mapToInt(ids -> ids.length)
                .min();
    }

    /** The number of matches at each node that has any, unless finding them is too much work. */
    private Optional<LongLongMap> matches(Walk walk, BooleanSupplier scanPays) {
        try {
            return matches.computeIfAbsent(
                    walk,
                    unseen -> starts(walk, scanPays)
                            .filter(from -> from.length * cost(walk.start(), walk) <= workLeft)
                            .flatMap(from -> count(walk, from)));
        } catch (TimeLimitException timeUp) {
            throw timeUp;
        } catch (ApproxException ofAnExpression) {
            // It may have failed on a node that the other conditions rule out.
            return Optional.empty();
        }
    }

    private Optional<long[]> starts(Walk walk, BooleanSupplier scanPays) {
        return starts.computeIfAbsent(
                walk.atStart(),
                own -> IdListing.of(graph, walk.start(), own, (int) Math.min(MOST_STARTS, workLeft), 0)
                        .or(() -> scanPays.getAsBoolean() ? scan(walk.start(), own) : Optional.empty()));
    }

    private Optional<LongLongMap> count(Walk walk, long[] from) {
        LongLongHashMap counts = new LongLongHashMap();
        try (Matcher matcher =
                Matcher.of(graph, List.of(walk.start()), walk.variables(), walk.body(), GlobalCounts.NONE)) {
            matcher.limitWork(workLeft);
            for (long start : from) {
                matcher.start(start);
                while (counts.size() <= LeaderChoice.MOST_LISTED && matcher.next()) {
                    counts.addToValue(matcher.get(walk.reached()), 1);
                }
                if (counts.size() > LeaderChoice.MOST_LISTED || matcher.isOverLimit()) {
                    return Optional.empty();
                }
            }
            workLeft -= matcher.work();
        }
        graph.guard().charge(2 * LeaderChoice.BYTES_PER_ID * counts.size());
        return Optional.of(counts);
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
