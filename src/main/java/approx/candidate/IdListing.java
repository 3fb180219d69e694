package approx.candidate;

import approx.execute.GlobalCounts;
import approx.execute.IndexLookup;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Ties;
import approx.logic.Var;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.plan.Conjuncts;
import approx.plan.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** Lists the values that a variable can have, where an id, an index or a small label makes that quick. */
public final class IdListing {
    private final Graph graph;
    private final int cap;
    private final long tokenCap;

    private IdListing(Graph graph, int cap, long tokenCap) {
        this.graph = graph;
        this.cap = cap;
        this.tokenCap = Math.min(cap, tokenCap);
    }

    /** At most {@code cap} sorted ids, among which is every value of the variable for which the body can hold. */
    public static Optional<long[]> of(Graph graph, Var variable, Formula body, int cap) {
        return of(graph, variable, body, cap, cap);
    }

    /** The same, but a whole label or type is listed only if it has at most {@code tokenCap} members. */
    public static Optional<long[]> of(Graph graph, Var variable, Formula body, int cap, long tokenCap) {
        return new IdListing(graph, cap, tokenCap).list(variable, Formulas.conjuncts(body));
    }

    private Optional<long[]> list(Var variable, List<Formula> conjuncts) {
        if (conjuncts.contains(Formula.FALSE)) {
            return Optional.of(new long[0]);
        }
        Optional<long[]> best = new IndexLookup(graph, variable, conjuncts)
                .find(term -> term instanceof Term.Constant constant ? constant.value() : null, cap);
        best = shorter(
                best,
                byToken(variable, conjuncts, best.map(ids -> ids.length - 1L).orElse(tokenCap)));
        for (Formula conjunct : conjuncts) {
            if (best.isPresent()) {
                break;
            }
            graph.guard().check();
            if (conjunct instanceof Formula.Or or && FormulaTraversal.free(or).contains(variable)) {
                best = union(variable, or, conjuncts);
            } else if (conjunct instanceof Formula.AtLeast atLeast
                    && FormulaTraversal.free(atLeast).contains(variable)) {
                best = throughWitnesses(variable, atLeast);
            }
        }
        return best;
    }

    private static Optional<long[]> shorter(Optional<long[]> first, Optional<long[]> second) {
        return Stream.concat(first.stream(), second.stream()).min(Comparator.comparingInt(ids -> ids.length));
    }

    private Optional<long[]> byToken(Var variable, List<Formula> conjuncts, long most) {
        int[] tokens = variable.isNode()
                ? new int[] {Statistics.rarest(graph, Conjuncts.labels(variable, conjuncts))}
                : Statistics.typeTokens(
                        graph,
                        Conjuncts.edgeOf(variable, conjuncts)
                                .map(Formula.Edge::types)
                                .orElse(List.of()));
        EntityKind kind = variable.entityKind();
        long size = Arrays.stream(tokens)
                .mapToLong(token -> kind == EntityKind.NODE
                        ? graph.nodeCount(token)
                        : graph.relationshipCount(Graph.ANY, token, Graph.ANY))
                .sum();
        if (tokens[0] == Graph.ANY || size > Math.min(most, tokenCap)) {
            return Optional.empty();
        }
        LongHashSet ids = new LongHashSet();
        for (int token : tokens) {
            Optional<IdCursor> cursor = graph.scan(kind, token);
            if (cursor.isEmpty() || !IndexLookup.drain(cursor.get(), ids, cap)) {
                return Optional.empty();
            }
        }
        return Optional.of(ids.toSortedArray());
    }

    private Optional<long[]> union(Var variable, Formula.Or or, List<Formula> conjuncts) {
        LongHashSet ids = new LongHashSet();
        for (Formula alternative : or.operands()) {
            // The labels, types and tests around the disjunction say which index its alternatives can use.
            List<Formula> context = new ArrayList<>(Formulas.conjuncts(alternative));
            conjuncts.stream()
                    .filter(it ->
                            it instanceof Formula.HasLabel || it instanceof Formula.Edge || it instanceof Formula.Test)
                    .forEach(context::add);
            Optional<long[]> listed = list(variable, context);
            listed.ifPresent(ids::addAll);
            if (listed.isEmpty() || ids.size() > cap) {
                return Optional.empty();
            }
        }
        return Optional.of(ids.toSortedArray());
    }

    /** Lists a quantified variable, and walks from there: DISTINCT hides the selective end of a pattern this way. */
    private Optional<long[]> throughWitnesses(Var variable, Formula.AtLeast quantifier) {
        List<Formula> conjuncts = Formulas.conjuncts(quantifier.body());
        Optional<long[]> direct = list(variable, conjuncts);
        if (direct.isPresent()) {
            return direct;
        }
        // Only the shape is walked: it is local, and a test might be an error on what the full body rules out.
        Formula shape = Formulas.and(conjuncts.stream()
                .filter(it ->
                        it instanceof Formula.Edge || it instanceof Formula.Adjacent || it instanceof Formula.HasLabel)
                .toList());
        Set<Var> tied = Ties.of(shape).distancesFrom(List.of(variable)).keySet();
        for (Var witness : quantifier.variables()) {
            Optional<long[]> starts = tied.contains(witness) ? list(witness, conjuncts) : Optional.empty();
            if (starts.isPresent()) {
                return reachedFrom(witness, starts.get(), variable, Conjuncts.relax(shape, tied));
            }
        }
        return Optional.empty();
    }

    private Optional<long[]> reachedFrom(Var witness, long[] starts, Var variable, Formula shape) {
        List<Var> variables = new ArrayList<>(FormulaTraversal.free(shape));
        variables.remove(witness);
        int column = variables.indexOf(variable);
        LongHashSet ids = new LongHashSet();
        try (Matcher matcher = Matcher.of(graph, List.of(witness), variables, shape, GlobalCounts.NONE)) {
            matcher.limitWork(8L * cap);
            for (long start : starts) {
                matcher.start(start);
                while (ids.size() <= cap && matcher.next()) {
                    ids.add(matcher.get(column));
                }
                if (ids.size() > cap || matcher.isOverLimit()) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(ids.toSortedArray());
    }
}
