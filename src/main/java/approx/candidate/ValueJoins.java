package approx.candidate;

import approx.execute.IndexLookup;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.PropertyTest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the components that an equality such as {@code a.email = b.email} ties to another. They need no leader: the plan
 * looks their nodes up, where the product of the two would be nearly empty.
 */
public final class ValueJoins {
    private ValueJoins() {}

    /**
     * The positions of the components that can be looked up.
     *
     * @param leaders the leader that each component would have
     * @param firstLeads the first component must keep its leader; else the one with the fewest ids does
     * @param mayScan a look-up may build a hash table over a component that has neither an index nor a short list
     */
    public static BitSet of(Graph graph, Part part, List<Leader> leaders, boolean firstLeads, boolean mayScan) {
        List<Integer> order = IntStream.range(0, leaders.size())
                .boxed()
                .sorted(Comparator.comparingLong(index ->
                        firstLeads && index == 0 ? -1 : leaders.get(index).size()))
                .toList();
        List<Formula> conjuncts = Formulas.conjuncts(part.body());
        List<Var> earlier = new ArrayList<>();
        BitSet joined = new BitSet();
        for (int index : order) {
            List<Var> component = part.components().get(index);
            boolean cheap = mayScan || leaders.get(index).ids() != null;
            joined.set(
                    index,
                    !earlier.isEmpty()
                            && component.stream()
                                    .anyMatch(variable -> isJoined(graph, variable, conjuncts, earlier, cheap)
                                            || (leaders.size() == 2
                                                    && isSought(graph, variable, component, conjuncts))));
            earlier.addAll(component);
        }
        return joined;
    }

    private static boolean isJoined(
            Graph graph, Var variable, List<Formula> conjuncts, List<Var> earlier, boolean cheap) {
        return conjuncts.stream()
                .anyMatch(conjunct -> PropertyTest.joins(conjunct, variable, earlier)
                        && (cheap || new IndexLookup(graph, variable, conjuncts).answers(conjunct)));
    }

    /**
     * Whether an index finds the variable from the other component by a computed value or a distance. The planner
     * knows no indexes, so the variable must be the only one of its component that it would think of seeking.
     */
    private static boolean isSought(Graph graph, Var variable, List<Var> component, List<Formula> conjuncts) {
        return variable.isNode()
                && component.stream()
                        .noneMatch(other ->
                                !other.equals(variable) && other.isNode() && PropertyTest.narrows(conjuncts, other))
                && conjuncts.stream().anyMatch(conjunct -> {
                    Set<Var> others = new HashSet<>(FormulaTraversal.free(conjunct));
                    return others.remove(variable)
                            && !others.isEmpty()
                            && Collections.disjoint(others, component)
                            && conjunct instanceof Formula.Test test
                            && !FormulaTraversal.hasSubquery(test.term())
                            && new IndexLookup(graph, variable, conjuncts).answers(conjunct);
                });
    }
}
