package approx.logic;

import static approx.logic.Formulas.and;
import static approx.logic.Formulas.not;
import static approx.logic.Formulas.or;

import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The case distinctions that take a quantifier apart. Each may multiply a formula, so they share a budget. */
final class CaseSplits {
    /** Builds "at least {@code count} tuples of the variables satisfy the body", perhaps rewritten. */
    interface Quantifier {
        Formula of(long count, List<Var> variables, Formula body);
    }

    private static final int LARGEST_FORMULA = 2_000;
    private static final int LARGEST_SUM = 64;
    private static final int LARGEST_PARTITIONED_COUNT = 6;
    private static final int BUDGET = 200_000;

    private final Guard guard;
    private long spent;

    CaseSplits(Guard guard) {
        this.guard = guard;
    }

    static int size(Formula formula) {
        return FormulaTraversal.find(formula, Formula.class).size();
    }

    /** Pays for a formula that was built. */
    Formula paid(Formula formula) {
        guard.check();
        int size = size(formula);
        spent += size;
        if (size > LARGEST_FORMULA || spent > BUDGET) {
            throw new InseparableException();
        }
        return formula;
    }

    /** The node is within the distance of one of the centres. */
    static Formula near(Collection<Var> centres, Var node, int distance) {
        return or(centres.stream()
                .map(centre -> distance == 0 && centre.isNode() && node.isNode()
                        ? Formulas.same(centre, node)
                        : new Formula.Within(centre, node, distance, List.of()))
                .toList());
    }

    /** Two disjoint sets have at least {@code count} members together. Each function takes a positive count. */
    Formula sum(long count, LongFunction<Formula> first, LongFunction<Formula> second) {
        if (count > LARGEST_SUM) {
            throw new InseparableException();
        }
        List<Formula> cases = new ArrayList<>(List.of(second.apply(count)));
        for (long share = 1; share <= count; share++) {
            Formula enough = first.apply(share);
            if (enough.equals(Formula.FALSE)) {
                break;
            }
            cases.add(share == count ? enough : and(enough, second.apply(count - share)));
        }
        return paid(or(cases));
    }

    /**
     * Writes one quantifier as two, the one over {@code inner} inside. There are m pairs just if, for some h1 + h2 +
     * ... = m, at least hj outer tuples have j inner ones or more.
     */
    Formula nest(long count, List<Var> variables, List<Var> inner, Formula body, Quantifier quantifier) {
        if (count > LARGEST_PARTITIONED_COUNT) {
            throw new InseparableException();
        }
        List<Var> outer = variables.stream().filter(it -> !inner.contains(it)).toList();
        List<Formula> withInner = new ArrayList<>();
        for (int j = 1; j <= count; j++) {
            long tuples = j;
            withInner.add(narrow(inner, body, rest -> quantifier.of(tuples, inner, rest)));
        }
        return partitions(count, count, withInner, (height, part) -> quantifier.of(height, outer, part));
    }

    private interface Column {
        Formula of(long height, Formula body);
    }

    private Formula partitions(long left, long tallest, List<Formula> bodies, Column column) {
        List<Formula> cases = new ArrayList<>();
        for (long height = Math.min(left, tallest); height >= 1; height--) {
            cases.add(and(
                    column.of(height, bodies.get(0)),
                    partitions(left - height, height, bodies.subList(1, bodies.size()), column)));
        }
        return left == 0 ? Formula.TRUE : paid(or(cases));
    }

    /** Quantifies only the conjuncts that mention the variables. */
    static Formula narrow(List<Var> variables, Formula body, UnaryOperator<Formula> quantify) {
        Map<Boolean, List<Formula>> apart = Formulas.conjuncts(body).stream()
                .collect(Collectors.partitioningBy(it -> Collections.disjoint(FormulaTraversal.free(it), variables)));
        return and(and(apart.getOrDefault(true, List.of())), quantify.apply(and(apart.getOrDefault(false, List.of()))));
    }

    /**
     * Shannon expansion: moves the foreign leaves, which do not depend on the quantified variables, out of a
     * quantifier. A leaf of one sign needs no case for its other value, which spares the clauses a literal.
     *
     * @param quantify is monotone in its body
     */
    Formula lift(Formula body, Predicate<Formula> foreign, UnaryOperator<Formula> quantify) {
        Optional<Formula> found = Skeleton.signedLeaves(body)
                .map(Skeleton::unsigned)
                .filter(leaf -> !(leaf instanceof Formula.Constant) && foreign.test(leaf))
                .findFirst();
        if (found.isEmpty()) {
            return body.equals(Formula.FALSE) ? body : paid(quantify.apply(body));
        }
        Formula leaf = found.get();
        List<Boolean> signs = Skeleton.signedLeaves(body)
                .filter(it -> implies(leaf, Skeleton.unsigned(it)) || implies(Skeleton.unsigned(it), leaf))
                .map(it -> !(it instanceof Formula.Not))
                .toList();
        Formula ifTrue = lift(Skeleton.mapLeaves(body, it -> implies(leaf, it) ? Formula.TRUE : it), foreign, quantify);
        Formula ifFalse =
                lift(Skeleton.mapLeaves(body, it -> implies(it, leaf) ? Formula.FALSE : it), foreign, quantify);
        if (ifTrue.equals(ifFalse)) {
            return ifTrue;
        }
        return paid(or(
                signs.contains(true) ? and(leaf, ifTrue) : ifTrue,
                signs.contains(false) ? and(not(leaf), ifFalse) : ifFalse));
    }

    /** Whether the leaves are the same, or the first asks for more members of the same set. */
    static boolean implies(Formula leaf, Formula other) {
        if (leaf instanceof Formula.Global more && other instanceof Formula.Global fewer) {
            return more.count() >= fewer.count()
                    && more.radius() == fewer.radius()
                    && more.anchors().equals(fewer.anchors())
                    && more.population().equals(fewer.population());
        }
        return leaf.equals(other);
    }
}
