package approx.tester.certificate;

import approx.oracle.Graph;
import approx.tester.stars.Palette;
import approx.tester.stars.Star;
import approx.tester.stars.StarReader;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Tells whether a {@link Relinking} can spare some nodes. Regular ones only have to be left in place. If one is
 * irregular, as the root of a tree is, the rare relationships that lead out are cut and capped, and gadgets make up
 * for the balance of what is inside.
 */
final class RelinkingCheck implements AutoCloseable {
    private static final int MOST_REMEMBERED = 1_024;

    private final Relinking relinking;
    private final Repair repair;
    private final Graph graph;
    private final StarReader reader;
    /** The reader gives equal stars as one object, and hashing a star takes longer than reading it. */
    private final IdentityHashMap<Star, Boolean> regular = new IdentityHashMap<>();

    private final LongSet aroundWitnesses;
    private final Optional<Plan> forWitnesses;
    private long largestFitting = -1;

    /**
     * @param cut the relationships that are cut, each seen from its spared end
     * @param size the spared nodes and their ends
     */
    record Plan(List<Cut> cut, Palette.Adjustment adjustment, long size) {}

    record Cut(long node, StarReader.Arc arc) {}

    /** What the stars of some nodes are like. */
    record Summary(boolean regular, long size, long violated) {}

    RelinkingCheck(Relinking relinking, Repair repair, Graph graph, LongSet aroundWitnesses) {
        this.relinking = relinking;
        this.repair = repair;
        this.graph = graph;
        this.aroundWitnesses = aroundWitnesses;
        reader = new StarReader(graph, relinking.rule());
        forWitnesses = summary(aroundWitnesses)
                .flatMap(it -> adjusted(it.regular() ? new LongHashSet() : aroundWitnesses, it.size()));
    }

    /** Empty if a node has no star. */
    Optional<Summary> summary(LongSet nodes) {
        if (regular.size() > MOST_REMEMBERED) {
            regular.clear();
        }
        boolean allRegular = true;
        long size = 0;
        long violated = 0;
        for (var ids = nodes.longIterator(); ids.hasNext(); ) {
            Optional<Star> star = reader.starOf(ids.next());
            if (star.isEmpty()) {
                return Optional.empty();
            }
            allRegular &= regular.computeIfAbsent(star.get(), relinking.palette()::isRegular);
            size += 1 + star.get().ends().size();
            violated |= star.get().violated();
        }
        return Optional.of(new Summary(allRegular, size, violated));
    }

    /** How to spare these nodes together with the surroundings of the witnesses. */
    Optional<Plan> plan(LongSet own, Summary summary) {
        if (forWitnesses.isEmpty()) {
            return forWitnesses;
        }
        Plan usual = forWitnesses.get();
        long size = usual.size() + summary.size();
        if (!summary.regular()
                || usual.cut().stream().anyMatch(it -> own.contains(it.arc().other()))) {
            return adjusted(own.union(aroundWitnesses), size).filter(it -> fits(it, size));
        }
        if (size > largestFitting && fits(usual, size)) {
            largestFitting = size;
        }
        return size <= largestFitting ? forWitnesses : Optional.empty();
    }

    private boolean fits(Plan plan, long size) {
        return relinking
                .palette()
                .fits(plan.adjustment(), size, repair.graphSize().nodes(), relinking.reserve());
    }

    private Optional<Plan> adjusted(LongSet nodes, long size) {
        List<Star> stars = new ArrayList<>();
        List<Cut> cut = new ArrayList<>();
        for (long node : nodes.toSortedArray()) {
            stars.add(reader.starOf(node).orElseThrow());
            reader.arcsOf(node).stream()
                    .filter(arc -> !nodes.contains(arc.other())
                            && !relinking.palette().commonEnds().contains(arc.end()))
                    .forEach(arc -> cut.add(new Cut(node, arc)));
        }
        GraphSize graphSize = repair.graphSize();
        return relinking
                .palette()
                .adjust(
                        stars,
                        cut.stream().map(it -> it.arc().end()).toList(),
                        graphSize.nodesAreExact() ? OptionalLong.of(graphSize.nodes()) : OptionalLong.empty(),
                        repair.planting().nodes(),
                        graph.guard())
                .map(adjustment -> new Plan(List.copyOf(cut), adjustment, size));
    }

    @Override
    public void close() {
        reader.close();
    }
}
