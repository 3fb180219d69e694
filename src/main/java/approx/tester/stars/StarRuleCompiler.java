package approx.tester.stars;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Population;
import approx.logic.Skeleton;
import approx.logic.Substitution;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.tester.evidence.FormulaShape;
import approx.tester.stars.StarCondition.Arithmetic;
import approx.tester.stars.StarCondition.Distinct;
import approx.tester.stars.StarCondition.PatternStep;
import approx.tester.stars.StarCondition.TreePattern;
import approx.tester.stars.TreeCases.NoTreePattern;
import approx.tester.stars.TreeCases.TreeCase;
import approx.tester.stars.VariableTree.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;

/** Writes populations as {@link StarCondition}s on their leaders. Equal tests and steps get one number. */
final class StarRuleCompiler {
    private static final int LARGEST_COUNT = 1_000;

    /** Operators that fail on no small integers. */
    private static final Set<String> TOTAL =
            Set.of("=", "<>", "<", "<=", ">", ">=", "IN", "NOT", "AND", "OR", "XOR", "+", "-");

    private final TreeCases cases;
    private final List<Formula> tests = new ArrayList<>();
    private final List<PatternStep> steps = new ArrayList<>();

    private StarRuleCompiler(Guard guard) {
        cases = new TreeCases(guard);
    }

    static Optional<StarRule> compile(List<Population> populations, Guard guard) {
        if (!populations.stream().allMatch(it -> FormulaShape.holdsForCopies(it.body()))) {
            return Optional.empty();
        }
        StarRuleCompiler compiler = new StarRuleCompiler(guard);
        try {
            List<StarCondition> violations = new ArrayList<>();
            for (Population population : populations) {
                List<Var> followers = population.variables().stream().skip(1).toList();
                Formula leads = Formulas.exists(followers, withAdjacencies(population.body()));
                violations.add(compiler.condition(leads, population.leader(), null));
            }
            StepMerger merger = new StepMerger(compiler.steps);
            List<StarCondition> merged = violations.stream().map(merger::merge).toList();
            return Optional.of(new StarRule(
                    merged,
                    List.copyOf(compiler.tests),
                    merger.steps(),
                    typesOfAtoms(populations),
                    compiler.cases.longestCycle()));
        } catch (NoTreePattern unsupported) {
            return Optional.empty();
        }
    }

    /** "There is a relationship between the two" needs no variable. */
    private static Formula withAdjacencies(Formula formula) {
        if (formula instanceof Formula.AtLeast some
                && some.count() == 1
                && some.body() instanceof Formula.Edge edge
                && some.variables().equals(List.of(edge.relationship()))) {
            return VariableTree.withoutName(edge);
        }
        return Formulas.mapOperands(formula, StarRuleCompiler::withAdjacencies);
    }

    private static List<List<String>> typesOfAtoms(List<Population> populations) {
        List<List<String>> named = new ArrayList<>();
        for (Population population : populations) {
            FormulaTraversal.find(population.body(), Formula.Edge.class).forEach(it -> named.add(it.types()));
            FormulaTraversal.find(population.body(), Formula.Adjacent.class).forEach(it -> named.add(it.types()));
            FormulaTraversal.find(population.body(), Formula.Within.class).forEach(it -> named.add(it.types()));
        }
        return List.copyOf(named);
    }

    private StarCondition condition(Formula formula, Var node, @Nullable Link entry) {
        if (formula instanceof Formula.Not not) {
            return new StarCondition.Negation(condition(not.operand(), node, entry));
        }
        if (formula instanceof Formula.And || formula.equals(Formula.TRUE)) {
            return new StarCondition.All(Skeleton.operands(formula).stream()
                    .map(operand -> condition(operand, node, entry))
                    .toList());
        }
        if (formula instanceof Formula.Or || formula.equals(Formula.FALSE)) {
            return new StarCondition.Negation(condition(Formulas.not(formula), node, entry));
        }
        if (formula instanceof Formula.AtLeast some && some.count() <= LARGEST_COUNT) {
            int count = (int) some.count();
            List<TreePattern> patterns = patterns(some.variables(), some.body(), node, entry, count > 1, count);
            return new StarCondition.Enough(
                    count, count > 1 ? patterns : patterns.stream().distinct().toList());
        }
        if (!Set.of(node).containsAll(FormulaTraversal.free(formula))) {
            throw new NoTreePattern();
        }
        if (formula instanceof Formula.HasLabel || FormulaShape.isPlainTest(formula)) {
            return new StarCondition.Passes(numberOf(new Substitution(node, StarRule.FROM).apply(formula), tests));
        }
        if (formula instanceof Formula.Test test) {
            return new StarCondition.Compares(arithmetic(test.term(), node));
        }
        if (formula instanceof Formula.Adjacent || formula instanceof Formula.Within) {
            // Both ends are this node, and there are no self-loops.

            return condition(Formulas.of(formula instanceof Formula.Within), node, entry);
        }
        throw new NoTreePattern();
    }

    private List<TreePattern> patterns(
            List<Var> variables, Formula body, Var root, @Nullable Link entry, boolean counted, int cap) {
        return cases.of(variables, body, root, entry, counted).stream()
                .map(treeCase -> pattern(treeCase, root, cap))
                .toList();
    }

    private TreePattern pattern(TreeCase treeCase, Var node, int cap) {
        Link entry = treeCase.tree().linkTo(node).orElse(null);
        StarCondition condition =
                condition(Formulas.and(treeCase.conditions().getOrDefault(node, List.of())), node, entry);
        List<Link> links = treeCase.tree().linksFrom(node);
        List<Integer> numbers = new ArrayList<>();
        List<Distinct> distinct = new ArrayList<>();
        for (int later = 0; later < links.size(); later++) {
            Link link = links.get(later);
            TreePattern target = pattern(treeCase, link.child(), cap);
            numbers.add(numberOf(
                    new PatternStep(
                            filter(treeCase, link), target, target.steps().isEmpty() ? 1 : cap),
                    steps));
            for (int earlier = Distinct.ENTRY; earlier < later; earlier++) {
                Link other = earlier == Distinct.ENTRY ? entry : links.get(earlier);
                if (other != null && treeCase.distinct().contains(Set.of(other, link))) {
                    distinct.add(new Distinct(earlier, later));
                }
            }
        }
        return new TreePattern(condition, List.copyOf(numbers), List.copyOf(distinct));
    }

    /** The link's own atom comes first, so that tests are made only on the relationships that it admits. */
    private static List<Formula> filter(TreeCase treeCase, Link link) {
        List<Formula> literals = new ArrayList<>(List.of(VariableTree.withoutName(link.atom())));
        literals.addAll(treeCase.filters().getOrDefault(link, List.of()));
        Var relationship = link.relationship();
        return literals.stream()
                .map(new Substitution(link.parent(), StarRule.FROM)::apply)
                .map(new Substitution(link.child(), StarRule.TO)::apply)
                .map(it -> relationship == null ? it : new Substitution(relationship, StarRule.OVER).apply(it))
                .toList();
    }

    private Arithmetic arithmetic(Term term, Var node) {
        if (term instanceof Term.Count count) {
            List<TreePattern> patterns =
                    patterns(count.variables(), withAdjacencies(count.body()), node, null, true, 1);
            // Messages are capped, so only a count of neighbours or relationships is exact.
            if (patterns.stream()
                    .flatMap(it -> it.steps().stream())
                    .allMatch(step -> steps.get(step).target().steps().isEmpty())) {
                return new Arithmetic.Matches(patterns);
            }
        }
        if (term instanceof Term.Constant constant && isSmallInteger(constant.value())) {
            return new Arithmetic.Fixed(constant.value());
        }
        if (term instanceof Term.Apply call && isTotal(call)) {
            return new Arithmetic.Applied(
                    call.operator(),
                    call.arguments().stream().map(it -> arithmetic(it, node)).toList());
        }
        throw new NoTreePattern();
    }

    private static boolean isTotal(Term.Apply call) {
        String symbol = call.operator().symbol();
        return TOTAL.contains(symbol)
                || (symbol.equals("%")
                        && call.arguments().get(1) instanceof Term.Constant divisor
                        && divisor.value() instanceof IntegralValue number
                        && number.longValue() != 0);
    }

    /** Or a list of them. */
    private static boolean isSmallInteger(AnyValue value) {
        if (value instanceof SequenceValue list) {
            for (AnyValue element : list) {
                if (!(element instanceof IntegralValue)) {
                    return false;
                }
            }
            return true;
        }
        return value instanceof IntegralValue number && number.longValue() == (int) number.longValue();
    }

    static <T> int numberOf(T item, List<T> numbered) {
        if (!numbered.contains(item)) {
            numbered.add(item);
        }
        return numbered.indexOf(item);
    }
}
