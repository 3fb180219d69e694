package approx.count;

import approx.call.Branches;
import approx.call.RowFilter;
import approx.candidate.Part;
import approx.candidate.Partition;
import approx.candidate.PartitionedVariable;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.oracle.Graph;
import approx.plan.CountStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a query's count as arithmetic over what the count store knows and parts that must be probed. */
final class CountDecomposition {
    /** Past this many parts, a disconnected one is sampled as a whole and not broken up further. */
    private static final int MOST_PARTS = 512;

    /** Each overlap rules out all earlier ones and is split in turn, so many cost more to plan than they save. */
    private static final int MOST_OVERLAPS = 48;

    private final Graph graph;
    private final List<Probed> parts = new ArrayList<>();

    /** A part whose rows the count store does not know. */
    record Probed(Part part, @Nullable RowFilter rowFilter, PartitionedVariable partitioned) {}

    /** @param components the most that an answer can have */
    record Result(CountExpression total, List<Probed> parts, int components) {}

    private CountDecomposition(Graph graph) {
        this.graph = graph;
    }

    static Result of(Graph graph, Branches branches, Partition partition) {
        CountDecomposition decomposition = new CountDecomposition(graph);
        List<CountExpression> terms = new ArrayList<>();
        int components = 0;
        for (Branches.Piece piece : branches.pieces()) {
            Part part = piece.part();
            components = Math.max(components, part.components().size());
            // A sentence has one candidate without a leader, which goes to the first partition.
            if (partition.index() == 0 || !part.components().isEmpty()) {
                terms.add(decomposition.count(
                        part, piece.branch().rowFilter(), PartitionedVariable.of(graph, part, partition)));
            }
        }
        return new Result(new CountExpression.Sum(terms), decomposition.parts, components);
    }

    private CountExpression count(Part part, @Nullable RowFilter rowFilter, PartitionedVariable partitioned) {
        graph.guard().check();
        boolean whole = rowFilter == null && !partitioned.splits(part.variables());
        OptionalLong known = whole ? CountStore.count(graph, part.variables(), part.body()) : OptionalLong.empty();
        if (known.isPresent()) {
            return new CountExpression.Known(known.getAsLong());
        }
        Optional<CountExpression> product =
                rowFilter == null && part.components().size() > 1 && parts.size() < MOST_PARTS
                        ? productLessOverlaps(part, partitioned)
                        : Optional.empty();
        return product.orElseGet(() -> {
            parts.add(new Probed(part, rowFilter, partitioned));
            return new CountExpression.OfPart(parts.size() - 1);
        });
    }

    /**
     * Counts each component alone, and takes off the tuples that break a condition between components. That works
     * where breaking it brings them together, as with "not adjacent", so that those tuples are few and connected.
     */
    private Optional<CountExpression> productLessOverlaps(Part part, PartitionedVariable partitioned) {
        List<Part> components = IntStream.range(0, part.components().size())
                .mapToObj(part::component)
                .toList();
        Formula cross = part.crossConditions();
        Formula own = Formulas.and(components.stream().map(Part::body).toList());
        List<Part> overlaps =
                Part.split(part.variables(), Formulas.and(own, Formulas.not(cross)), MOST_OVERLAPS, graph.guard());
        boolean simpler = overlaps.stream()
                .allMatch(overlap -> overlap.components().size() < components.size()
                        || overlap.crossConditions().equals(Formula.TRUE));
        if (!simpler) {
            return Optional.empty();
        }
        List<CountExpression> factors = components.stream()
                .map(component -> count(component, null, partitioned))
                .toList();
        List<CountExpression> less = overlaps.stream()
                .map(overlap -> count(overlap, null, partitioned))
                .toList();
        return Optional.of(
                new CountExpression.Difference(new CountExpression.Product(factors), new CountExpression.Sum(less)));
    }
}
