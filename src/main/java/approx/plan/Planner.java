package approx.plan;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Locality;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Orders one conjunction. It greedily takes the move that looks to leave the fewest rows, checks each conjunct as soon
 * as its variables are bound, and scans only for a variable that nothing ties to a bound one.
 *
 * <p>With {@link Statistics#NONE} its choices are part of the cursor format.
 */
public final class Planner {
    /** A guess at the share of rows that pass a condition about which the count store knows nothing. */
    private static final double SELECTIVITY = 0.4;

    /** The same for an edge between two bound nodes. */
    private static final double CLOSING_SELECTIVITY = 0.05;

    private static final double SCAN_FAN_OUT = 1e6;

    private final Statistics statistics;
    private final Guard guard;
    private final Set<Var> bound;
    private final List<Formula> conjuncts;
    private final List<Formula> labelAtoms;
    private final Map<Formula, Set<Var>> pending = new LinkedHashMap<>();
    private final List<Plan.Stage> stages = new ArrayList<>();

    /** @param settled the conjunct that the move makes true, which then needs no check */
    private record Option(Move move, @Nullable Formula settled, double fanOut, double survivors) {}

    public Planner(Statistics statistics, Guard guard, Collection<Var> outer, Formula body) {
        this.statistics = statistics;
        this.guard = guard;
        this.bound = new HashSet<>(outer);
        this.conjuncts = Formulas.conjuncts(body);
        this.labelAtoms =
                conjuncts.stream().filter(Formula.HasLabel.class::isInstance).toList();
        conjuncts.forEach(conjunct -> pending.put(conjunct, FormulaTraversal.free(conjunct)));
    }

    public Plan plan(List<Var> leaders, Collection<Var> variables) {
        SortedSet<Var> open = new TreeSet<>(variables);
        bound.removeAll(open);
        List<Formula> preconditions = takeCheckable();
        for (Var leader : leaders) {
            take(new Option(new Move.Lead(leader), null, 1, statistics.share(labels(leader))));
        }
        open.removeAll(bound);
        while (!open.isEmpty()) {
            Option best = bestMove();
            take(best == null ? scan(open) : best);
            open.removeAll(bound);
        }
        if (!pending.isEmpty()) {
            throw new IllegalStateException("Unbound variables in " + pending.keySet());
        }
        return new Plan(preconditions, List.copyOf(stages));
    }

    private void take(Option option) {
        pending.remove(option.settled());
        bound.addAll(option.move().binds());
        List<Formula> filters = takeCheckable();
        long unknown = filters.stream().filter(Planner::isSelective).count();
        stages.add(new Plan.Stage(
                option.move(), filters, option.fanOut(), option.survivors() * Math.pow(SELECTIVITY, (double) unknown)));
    }

    private static boolean isSelective(Formula filter) {
        return !(filter instanceof Formula.HasLabel || filter instanceof Formula.Not);
    }

    /** Cheap checks first. The sort is stable, so a test still guards the tests written after it. */
    private List<Formula> takeCheckable() {
        List<Formula> checkable = pending.entrySet().stream()
                .filter(entry -> bound.containsAll(entry.getValue()))
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparingInt(Planner::expense))
                .toList();
        checkable.forEach(pending::remove);
        return checkable;
    }

    private static int expense(Formula filter) {
        Formula atom = filter instanceof Formula.Not not ? not.operand() : filter;
        if (atom instanceof Formula.Same) {
            return 0;
        }
        if (atom instanceof Formula.HasLabel) {
            return 1;
        }
        return atom instanceof Formula.AtLeast || atom instanceof Formula.Within || atom instanceof Formula.Sphere
                ? 3
                : 2;
    }

    private @Nullable Option bestMove() {
        Option best = null;
        double bestScore = Double.POSITIVE_INFINITY;
        for (Map.Entry<Formula, Set<Var>> entry : pending.entrySet()) {
            guard.check();
            Option option = entry.getValue().stream().anyMatch(bound::contains) ? optionFor(entry.getKey()) : null;
            if (option != null) {
                double score = score(option);
                if (best == null || score < bestScore) {
                    best = option;
                    bestScore = score;
                }
            }
        }
        return best;
    }

    /** Moves that cannot multiply rows come first, and those that end the pattern without a check come last. */
    private double score(Option option) {
        Move move = option.move();
        if (move instanceof Move.Ends || move instanceof Move.Copy) {
            return -2;
        }
        if (move instanceof Move.Connect) {
            return -1;
        }
        Set<Var> after = new HashSet<>(bound);
        after.addAll(move.binds());
        double score = option.survivors();
        boolean constrained = false;
        for (Map.Entry<Formula, Set<Var>> entry : pending.entrySet()) {
            Formula conjunct = entry.getKey();
            if (conjunct.equals(option.settled()) || move.binds().stream().noneMatch(entry.getValue()::contains)) {
                continue;
            }
            constrained |= !(conjunct instanceof Formula.Not not && not.operand() instanceof Formula.Same);
            if (conjunct instanceof Formula.Edge edge) {
                score *= after.contains(edge.from()) && after.contains(edge.to()) ? CLOSING_SELECTIVITY : 1;
            } else if (isSelective(conjunct) && after.containsAll(entry.getValue())) {
                score *= conjunct instanceof Formula.Adjacent ? CLOSING_SELECTIVITY : SELECTIVITY;
            }
        }
        return constrained ? score : SCAN_FAN_OUT * (1 + score);
    }

    private @Nullable Option optionFor(Formula conjunct) {
        if (conjunct instanceof Formula.Edge edge) {
            return alongEdge(edge);
        }
        if (conjunct instanceof Formula.Adjacent adjacent) {
            Move.Neighbours move = new Move.Neighbours(adjacent, bound.contains(adjacent.from()));
            Direction direction = Conjuncts.direction(adjacent.directed(), move.forward());
            return step(move, adjacent, move.origin(), move.reached(), adjacent.types(), direction);
        }
        if (conjunct instanceof Formula.Same same) {
            boolean forward = bound.contains(same.left());
            return new Option(
                    forward ? new Move.Copy(same.left(), same.right()) : new Move.Copy(same.right(), same.left()),
                    same,
                    0,
                    1);
        }
        if (conjunct instanceof Formula.Within within) {
            boolean forward = bound.contains(within.from());
            Var reached = forward ? within.to() : within.from();
            return reached.isNode()
                    ? around(forward ? within.from() : within.to(), reached, within.distance(), within.types(), within)
                    : null;
        }
        if (conjunct instanceof Formula.Sphere sphere) {
            return withinSphere(sphere);
        }
        return conjunct instanceof Formula.AtLeast || conjunct instanceof Formula.Or ? through(conjunct) : null;
    }

    private Option alongEdge(Formula.Edge edge) {
        List<Var> open = Stream.of(edge.from(), edge.to())
                .filter(end -> !bound.contains(end))
                .distinct()
                .toList();
        if (bound.contains(edge.relationship())) {
            double share = open.stream()
                    .mapToDouble(end -> statistics.reaching(
                            labels(end), edge.types(), Conjuncts.direction(edge.directed(), end.equals(edge.to()))))
                    .reduce(edge.directed() ? 1 : open.size(), (left, right) -> left * right);
            return new Option(new Move.Ends(edge, open), edge, 0, share);
        }
        if (open.isEmpty()) {
            return new Option(new Move.Connect(edge), edge, 1, CLOSING_SELECTIVITY);
        }
        Move.Expand move = new Move.Expand(edge, bound.contains(edge.from()));
        Direction direction = Conjuncts.direction(edge.directed(), move.forward());
        return step(move, edge, move.origin(), move.reached(), edge.types(), direction);
    }

    private Option step(Move move, Formula settled, Var origin, Var reached, List<String> types, Direction direction) {
        double fanOut = statistics.fanOut(labels(origin), types, direction);
        return new Option(move, settled, fanOut, fanOut * statistics.reaching(labels(reached), types, direction));
    }

    private Option around(Var centre, Var reached, int distance, List<String> types, @Nullable Formula settled) {
        double size =
                Math.min(SCAN_FAN_OUT, Math.pow(1 + statistics.fanOut(List.of(), types, Direction.BOTH), distance));
        return new Option(new Move.Surroundings(centre, reached, distance, types), settled, size, size);
    }

    private @Nullable Option withinSphere(Formula.Sphere sphere) {
        Option best = null;
        List<Var> centres = sphere.centres();
        List<String> types = sphere.type().view().relationshipTypes();
        for (int from = 0; from < centres.size(); from++) {
            for (int to = 0; to < centres.size(); to++) {
                if (bound.contains(centres.get(from)) && !bound.contains(centres.get(to))) {
                    int distance = sphere.type().centreDistance(from, to);
                    Option option = around(centres.get(from), centres.get(to), distance, types, null);
                    best = best == null || option.fanOut() < best.fanOut() ? option : best;
                }
            }
        }
        return best;
    }

    /** Binds the variables that a quantifier or a disjunction ties to bound ones, by walking it. */
    private @Nullable Option through(Formula conjunct) {
        Set<Var> free = FormulaTraversal.free(conjunct);
        Set<Var> kept = new HashSet<>(free);
        kept.retainAll(Locality.tiedTo(free.stream().filter(bound::contains).toList(), conjunct));
        List<Var> reached = free.stream()
                .filter(it -> kept.contains(it) && !bound.contains(it))
                .toList();
        if (reached.isEmpty()) {
            return null;
        }
        boolean exact = kept.equals(free);
        List<Plan> alternatives = new ArrayList<>();
        for (Formula alternative : Formulas.disjuncts(conjunct)) {
            Formula body = alternative instanceof Formula.AtLeast atLeast ? atLeast.body() : alternative;
            // What is not tied to a bound variable is left out here, and the conjunct is then checked later.
            Set<Var> walked = new HashSet<>(Locality.tiedTo(bound, body));
            if (alternative instanceof Formula.AtLeast atLeast) {
                exact &= atLeast.count() == 1 && walked.containsAll(atLeast.variables());
            }
            Formula relaxed = Conjuncts.relax(body, walked);
            walked.removeAll(bound);
            alternatives.add(new Planner(statistics, guard, bound, relaxed).plan(List.of(), walked));
        }
        double cost = alternatives.stream().mapToDouble(Plan::cost).sum();
        return new Option(new Move.Project(reached, alternatives), exact ? conjunct : null, cost, cost);
    }

    private Option scan(SortedSet<Var> open) {
        Var variable =
                open.stream().min(Comparator.comparingDouble(this::scanCost)).orElseThrow();
        List<Formula> conditions = pending.entrySet().stream()
                .filter(entry -> entry.getValue().contains(variable))
                .map(Map.Entry::getKey)
                .toList();
        return new Option(new Move.Scan(variable, conditions), null, SCAN_FAN_OUT, SCAN_FAN_OUT * scanCost(variable));
    }

    private double scanCost(Var variable) {
        if (!variable.isNode()) {
            return 2;
        }
        if (conjuncts.stream().anyMatch(it -> PropertyTest.joins(it, variable, bound))) {
            return 1 / SCAN_FAN_OUT / SCAN_FAN_OUT;
        }
        boolean tested = PropertyTest.narrows(conjuncts, variable);
        return statistics.share(labels(variable)) * (tested ? CLOSING_SELECTIVITY : 1);
    }

    private List<String> labels(Var node) {
        return Conjuncts.labels(node, labelAtoms);
    }
}
