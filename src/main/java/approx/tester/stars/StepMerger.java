package approx.tester.stars;

import approx.logic.Formula;
import approx.tester.stars.StarCondition.Arithmetic;
import approx.tester.stars.StarCondition.Distinct;
import approx.tester.stars.StarCondition.Enough;
import approx.tester.stars.StarCondition.Negation;
import approx.tester.stars.StarCondition.PatternStep;
import approx.tester.stars.StarCondition.TreePattern;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Merges alternatives that start with the same step: "a neighbour is B, or a neighbour has a B beside it" needs one
 * message and not two. Fewer messages make for fewer types of ends, and so for a smaller sample.
 */
final class StepMerger {
    private static final StarCondition TRUE = new StarCondition.All(List.of());

    private final List<PatternStep> given;
    private final List<PatternStep> merged = new ArrayList<>();

    /** What two steps must share. */
    private record Move(List<Formula> filter, List<Distinct> distinct) {}

    StepMerger(List<PatternStep> given) {
        this.given = given;
    }

    /** Those that the merged conditions use, by their new numbers. */
    List<PatternStep> steps() {
        return List.copyOf(merged);
    }

    StarCondition merge(StarCondition condition) {
        if (condition instanceof Negation not) {
            return new Negation(merge(not.operand()));
        }
        if (condition instanceof Enough enough) {
            return enough.count() == 1
                    ? anyOf(enough.patterns())
                    : new Enough(
                            enough.count(),
                            enough.patterns().stream().map(this::merge).toList());
        }
        if (condition instanceof StarCondition.Compares test) {
            return new StarCondition.Compares(merge(test.term()));
        }
        return condition instanceof StarCondition.All all ? allOf(all.operands()) : condition;
    }

    private StarCondition allOf(List<StarCondition> operands) {
        List<StarCondition> kept = new ArrayList<>();
        List<TreePattern> forbidden = new ArrayList<>();
        for (StarCondition operand : operands) {
            if (operand instanceof Negation not && not.operand() instanceof Enough some && some.count() == 1) {
                forbidden.addAll(some.patterns());
            } else {
                kept.add(merge(operand));
            }
        }
        if (!forbidden.isEmpty()) {
            kept.add(new Negation(anyOf(forbidden)));
        }
        return new StarCondition.All(List.copyOf(kept));
    }

    private StarCondition anyOf(List<TreePattern> patterns) {
        List<TreePattern> kept = new ArrayList<>();
        Map<Move, List<TreePattern>> targets = new LinkedHashMap<>();
        for (TreePattern pattern : patterns) {
            if (pattern.steps().size() == 1 && pattern.condition().equals(TRUE)) {
                PatternStep step = given.get(pattern.steps().get(0));
                targets.computeIfAbsent(new Move(step.filter(), pattern.distinct()), missing -> new ArrayList<>())
                        .add(step.target());
            } else {
                kept.add(merge(pattern));
            }
        }
        targets.forEach((move, alternatives) -> {
            TreePattern target = alternatives.size() == 1
                    ? merge(alternatives.get(0))
                    : new TreePattern(anyOf(alternatives), List.of(), List.of());
            int step = StarRuleCompiler.numberOf(new PatternStep(move.filter(), target, 1), merged);
            kept.add(new TreePattern(TRUE, List.of(step), move.distinct()));
        });
        return new Enough(1, List.copyOf(kept));
    }

    private TreePattern merge(TreePattern pattern) {
        List<Integer> steps = new ArrayList<>();
        for (int number : pattern.steps()) {
            PatternStep step = given.get(number);
            steps.add(StarRuleCompiler.numberOf(
                    new PatternStep(step.filter(), merge(step.target()), step.cap()), merged));
        }
        return new TreePattern(merge(pattern.condition()), List.copyOf(steps), pattern.distinct());
    }

    private Arithmetic merge(Arithmetic term) {
        if (term instanceof Arithmetic.Matches count) {
            return new Arithmetic.Matches(
                    count.patterns().stream().map(this::merge).toList());
        }
        return term instanceof Arithmetic.Applied call
                ? new Arithmetic.Applied(
                        call.operator(),
                        call.arguments().stream().map(this::merge).toList())
                : term;
    }
}
