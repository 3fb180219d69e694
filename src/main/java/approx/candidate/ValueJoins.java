package approx.candidate;

import approx.execute.IndexLookup;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.PropertyTest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.neo4j.values.storable.Values;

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
                                    .anyMatch(variable -> conjuncts.stream()
                                            .anyMatch(conjunct -> PropertyTest.joins(conjunct, variable, earlier)
                                                    && (cheap || isIndexed(graph, variable, conjunct, conjuncts)))));
            earlier.addAll(component);
        }
        return joined;
    }

    private static boolean isIndexed(Graph graph, Var variable, Formula join, List<Formula> conjuncts) {
        List<Formula> conditions = new ArrayList<>(List.of(join));
        conjuncts.stream().filter(Formula.HasLabel.class::isInstance).forEach(conditions::add);
        return new IndexLookup(graph, variable, conditions)
                .find(operand -> Values.stringOrNoValue("a value that hardly any node has"), LeaderChoice.MOST_LISTED)
                .isPresent();
    }
}
