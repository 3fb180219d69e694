package approx.tester;

import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Locality;
import approx.logic.Population;
import approx.logic.Skeleton;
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
 *
 * @param steps one for each bound
 * @param freeing what blanking one node sets off
 */
record LabelStripping(List<Step> steps, Step freeing) implements LocalRepair {
    /** Stripping a label, or blanking if there is none, with the edits and the reach of all that follows. */
    record Step(Optional<String> label, double edits, int reach) {}

    static Optional<LocalRepair> of(List<Global> bounds, Scale scale, int unary, Guard guard) {
        List<Population> populations = bounds.stream().map(Global::population).toList();
        List<Optional<String>> labels = new ArrayList<>();
        for (Population population : populations) {
            Optional<String> label = Shapes.leaderLabels(population).stream()
                    .filter(it -> !mayGainWithout(population.body(), it, true))
                    .findFirst();
            if (label.isEmpty() && !Blanking.applies(population, guard)) {
                return Optional.empty();
            }
            labels.add(label);
        }
        Cascades cascades = new Cascades(populations, labels, scale, unary, guard);
        List<Step> steps = labels.stream().flatMap(it -> cascades.after(it).stream()).toList();
        return steps.size() < labels.size()
                ? Optional.empty()
                : cascades.after(Optional.empty()).map(freeing -> new LabelStripping(steps, freeing));
    }

    /** Works out the steps, depth first. One that is met again before it is done lies on a cycle. */
    private static final class Cascades {
        private final List<Population> populations;
        private final List<Optional<String>> labels;
        private final Scale scale;
        private final int unary;
        private final Guard guard;
        private final Map<Optional<String>, Optional<Step>> steps = new HashMap<>();

        Cascades(List<Population> populations, List<Optional<String>> labels, Scale scale, int unary, Guard guard) {
            this.populations = populations;
            this.labels = labels;
            this.scale = scale;
            this.unary = unary;
            this.guard = guard;
        }

        Optional<Step> after(Optional<String> label) {
            if (steps.putIfAbsent(label, Optional.empty()) == null) {
                steps.put(label, follow(label));
            }
            return steps.getOrDefault(label, Optional.empty());
        }

        private Optional<Step> follow(Optional<String> label) {
            double edits = label.isPresent() ? 1 : (double) scale.degree() + unary;
            int reach = 0;
            for (int bound : disturbedBy(label)) {
                Optional<Step> next = after(labels.get(bound));
                if (next.isEmpty()) {
                    return next;
                }
                int radius = Locality.radius(populations.get(bound));
                edits += scale.ballSize(radius) * next.get().edits();
                reach = Math.max(reach, radius + next.get().reach());
            }
            return Optional.of(new Step(label, edits, reach));
        }

        private int[] disturbedBy(Optional<String> label) {
            return IntStream.range(0, populations.size())
                    .filter(bound -> label.isPresent()
                            ? mayGainWithout(populations.get(bound).body(), label.get(), true)
                            : !Blanking.applies(populations.get(bound), guard))
                    .toArray();
        }
    }

    /** Whether taking the label off some node can make the formula true, or false if not {@code positive}. */
    private static boolean mayGainWithout(Formula formula, String label, boolean positive) {
        if (formula instanceof Formula.HasLabel has) {
            return !positive && has.label().equals(label);
        }
        if (formula instanceof Formula.Sphere sphere) {
            List<String> seen = sphere.type().view().labels();
            return seen == null || seen.contains(label);
        }
        if (formula instanceof Formula.Test) {
            return !Shapes.isPlainTest(formula) || !Shapes.holdsForCopies(formula);
        }
        if (formula instanceof Formula.AtLeast some) {
            return mayGainWithout(some.body(), label, positive);
        }
        boolean sign = positive != (formula instanceof Formula.Not);
        return Skeleton.operands(formula).stream().anyMatch(operand -> mayGainWithout(operand, label, sign));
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
