package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.logic.Locality;
import approx.logic.Population;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Takes from a violator the label that makes it one. That can turn nodes nearby into violators of a bound that needs
 * the label, and these are stripped in turn. If no bound leads back to itself this way, the cascade ends within a
 * bounded distance. A bound with no label to strip may be mended by {@link Blanking}, which starts a cascade too.
 * A property counts as a label.
 *
 * @param steps one for each bound
 * @param freeing what blanking one node sets off
 */
record LabelStripping(List<Step> steps, Step freeing) implements LocalRepair {
    /** Stripping a label or property, or blanking if there is none, with the edits and the reach of all that follows. */
    record Step(Optional<LabelOrProperty> lost, double edits, int reach) {}

    static Optional<LocalRepair> of(List<Global> bounds, GraphSize graphSize, int unary, Guard guard) {
        List<Population> populations = bounds.stream().map(Global::population).toList();
        List<Optional<LabelOrProperty>> stripped = new ArrayList<>();
        for (Population population : populations) {
            Optional<LabelOrProperty> lost = LabelOrProperty.neededBy(population, guard).stream()
                    .filter(it -> !it.lossMaySatisfy(population.body(), guard))
                    .findFirst();
            if (lost.isEmpty() && !Blanking.applies(population, guard)) {
                return Optional.empty();
            }
            stripped.add(lost);
        }
        Cascades cascades = new Cascades(populations, stripped, graphSize, unary, guard);
        List<Step> steps =
                stripped.stream().flatMap(it -> cascades.after(it).stream()).toList();
        return steps.size() < stripped.size()
                ? Optional.empty()
                : cascades.after(Optional.empty()).map(freeing -> new LabelStripping(steps, freeing));
    }

    /** Works out the steps, depth first. One that is met again before it is done lies on a cycle. */
    private static final class Cascades {
        private final List<Population> populations;
        private final List<Optional<LabelOrProperty>> stripped;
        private final GraphSize graphSize;
        private final int unary;
        private final Guard guard;
        private final Map<Optional<LabelOrProperty>, Optional<Step>> steps = new HashMap<>();

        Cascades(
                List<Population> populations,
                List<Optional<LabelOrProperty>> stripped,
                GraphSize graphSize,
                int unary,
                Guard guard) {
            this.populations = populations;
            this.stripped = stripped;
            this.graphSize = graphSize;
            this.unary = unary;
            this.guard = guard;
        }

        Optional<Step> after(Optional<LabelOrProperty> lost) {
            if (steps.putIfAbsent(lost, Optional.empty()) == null) {
                steps.put(lost, follow(lost));
            }
            return steps.getOrDefault(lost, Optional.empty());
        }

        private Optional<Step> follow(Optional<LabelOrProperty> lost) {
            double edits = lost.isPresent() ? 1 : (double) graphSize.degree() + unary;
            int reach = 0;
            for (int bound : disturbedBy(lost)) {
                Optional<Step> next = after(stripped.get(bound));
                if (next.isEmpty()) {
                    return next;
                }
                int radius = Locality.radius(populations.get(bound));
                edits += graphSize.ballSize(radius) * next.get().edits();
                reach = Math.max(reach, radius + next.get().reach());
            }
            return Optional.of(new Step(lost, edits, reach));
        }

        private int[] disturbedBy(Optional<LabelOrProperty> lost) {
            return IntStream.range(0, populations.size())
                    .filter(bound -> lost.isPresent()
                            ? lost.get().lossMaySatisfy(populations.get(bound).body(), guard)
                            : !Blanking.applies(populations.get(bound), guard))
                    .toArray();
        }
    }

    @Override
    public String name() {
        return "label stripping";
    }

    @Override
    public double editsPerViolator(int bound) {
        return steps.get(bound).edits();
    }

    @Override
    public double editsPerFreedNode() {
        return freeing.edits();
    }

    @Override
    public int reach(boolean freesNodes) {
        return steps.stream().mapToInt(Step::reach).reduce(freesNodes ? freeing.reach() : 0, Math::max);
    }
}
