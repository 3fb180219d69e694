package approx.candidate;

import approx.logic.Var;
import approx.oracle.Graph;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A caller's share of a part: the answers in which one variable's id falls into a partition.
 *
 * @param variable null for the whole part
 */
public record PartitionedVariable(@Nullable Var variable, Partition partition) {
    public static final PartitionedVariable WHOLE = new PartitionedVariable(null, Partition.WHOLE);

    public static PartitionedVariable of(Graph graph, Part part, Partition partition) {
        return partition.count() == 1 || part.components().isEmpty()
                ? WHOLE
                : new PartitionedVariable(new LeaderChoice(graph, part.component(0)).byText(), partition);
    }

    public boolean splits(List<Var> variables) {
        return variable != null && variables.contains(variable);
    }

    /** The partition of the ids of a component's leader. */
    public Partition in(List<Var> component) {
        return splits(component) ? partition : Partition.WHOLE;
    }

    /** The variable that is split must lead its component, or each caller would do the work of all. */
    public List<Leader> leaders(Graph graph, Part part) {
        return IntStream.range(0, part.components().size())
                .mapToObj(index -> leader(graph, part.component(index)))
                .toList();
    }

    private Leader leader(Graph graph, Part component) {
        LeaderChoice leaders = new LeaderChoice(graph, component);
        return variable != null && splits(component.variables()) ? leaders.from(variable) : leaders.cheapest();
    }
}
