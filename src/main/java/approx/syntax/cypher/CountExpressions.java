package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.value.Arithmetic;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.storable.NumberValue;

/** {@code COUNT { }} as a value, and as counting quantifiers, which can stop early and be tested on a sample. */
final class CountExpressions {
    /** The most that a comparison may grow when it repeats its subquery. Beyond that it compares the number. */
    private static final long GROWTH = 4_000;

    /** Doubles are exact up to here. */
    private static final double LARGEST_BOUND = 1e15;

    private CountExpressions() {}

    static Term total(List<Branch> branches, Translation translation) {
        List<Term> counts = new ArrayList<>();
        for (Branch branch : branches) {
            counts.add(
                    branch.variables().isEmpty() || branch.body().equals(Formula.FALSE)
                            ? Terms.conditional(Terms.holds(branch.body()), Terms.of(1), Terms.of(0))
                            : new Term.Count(branch.variables(), branch.body()));
        }
        counts.removeIf(Terms.of(0)::equals);
        if (counts.size() <= 1) {
            return counts.isEmpty() ? Terms.of(0) : counts.get(0);
        }
        return translation.apply(Arithmetic.ADD, counts);
    }

    /** The comparison as a formula, if it is one between a count, or a sum of counts, and a constant number. */
    static Optional<Formula> compare(
            Comparisons.Operand left, Comparison comparison, Term right, Translation translation) {
        List<Term.Count> counts = summands(left.term());
        if (counts.isEmpty()
                || !(right instanceof Term.Constant constant)
                || !(constant.value() instanceof NumberValue number)
                || !(Math.abs(number.doubleValue()) <= LARGEST_BOUND)) {
            return Optional.empty();
        }
        long reached = (long) Math.ceil(number.doubleValue());
        long passed = (long) Math.floor(number.doubleValue()) + 1;
        double copies = switch (comparison) {
            case LESS, GREATER_OR_EQUAL -> copies(reached, counts.size());
            case GREATER, LESS_OR_EQUAL -> copies(passed, counts.size());
            case EQUAL, NOT_EQUAL -> copies(reached, counts.size()) + copies(passed, counts.size());
            case IN, STARTS_WITH, ENDS_WITH, CONTAINS -> Double.POSITIVE_INFINITY;
        };
        double growth = Math.max(0, copies - 1) * left.size();
        if (growth > GROWTH) {
            return Optional.empty();
        }
        translation.spend((long) growth, left.syntax());
        Formula formula = switch (comparison) {
            case LESS, GREATER_OR_EQUAL -> atLeast(reached, counts);
            case GREATER, LESS_OR_EQUAL -> atLeast(passed, counts);
            default -> Formulas.and(atLeast(reached, counts), Formulas.not(atLeast(passed, counts)));
        };
        boolean negated = comparison == Comparison.LESS
                || comparison == Comparison.LESS_OR_EQUAL
                || comparison == Comparison.NOT_EQUAL;
        return Optional.of(negated ? Formulas.not(formula) : formula);
    }

    private static List<Term.Count> summands(Term term) {
        List<Term> parts =
                term instanceof Term.Apply sum && sum.operator() == Arithmetic.ADD ? sum.arguments() : List.of(term);
        return parts.stream().allMatch(Term.Count.class::isInstance)
                ? parts.stream().map(Term.Count.class::cast).toList()
                : List.of();
    }

    /** A bound on how often {@link #atLeast} writes one of m counts: the ways to share out k among them. */
    private static double copies(long k, int m) {
        double ways = 1;
        for (int i = 1; i < m && k > 1; i++) {
            ways *= (double) (k + i) / i;
        }
        return k <= 0 ? 0 : ways;
    }

    private static Formula atLeast(long k, List<Term.Count> counts) {
        if (k <= 1 || counts.size() == 1) {
            return Formulas.or(counts.stream()
                    .map(count -> Formulas.atLeast(k, count.variables(), count.body()))
                    .toList());
        }
        List<Formula> shares = new ArrayList<>();
        for (long first = k; first >= 0; first--) {
            shares.add(Formulas.and(
                    atLeast(first, counts.subList(0, 1)), atLeast(k - first, counts.subList(1, counts.size()))));
        }
        return Formulas.or(shares);
    }
}
