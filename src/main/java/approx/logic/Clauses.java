package approx.logic;

import static approx.logic.Formulas.and;
import static approx.logic.Formulas.or;

import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Multiplies a formula out over its global atoms only. Parts without one stay whole. */
final class Clauses {
    /** Dropping implied clauses takes quadratic time, so it is done only among this many. */
    private static final int MOST_COMPARED = 256;

    private static final int LARGEST_GROWTH = 20_000;

    private final Guard guard;
    private final int most;
    private final int largestLocal;

    // Atoms are deep, and thousands of clauses share a few, so each is hashed once and each pair compared once.
    private final Map<Formula.Global, Integer> numbers = new HashMap<>();
    private final IdentityHashMap<Formula.Global, Integer> numbersOfInstances = new IdentityHashMap<>();
    private final Map<Long, Boolean> implications = new HashMap<>();

    private Clauses(Guard guard, int most, int largestLocal) {
        this.guard = guard;
        this.most = most;
        this.largestLocal = largestLocal;
    }

    /** The clauses, those with fewer literals first, or empty if there are too many. */
    static Optional<List<Clause>> of(Formula formula, int most, Guard guard) {
        try {
            return Optional.of(new Clauses(guard, most, CaseSplits.size(formula) + LARGEST_GROWTH)
                    .expand(formula).stream()
                            .sorted(Comparator.comparingInt(it -> it.literals().size()))
                            .toList());
        } catch (InseparableException tooMany) {
            return Optional.empty();
        }
    }

    private List<Clause> expand(Formula formula) {
        if (Skeleton.signedLeaves(formula).noneMatch(it -> Skeleton.unsigned(it) instanceof Formula.Global)) {
            return formula.equals(Formula.FALSE) ? List.of() : List.of(new Clause(formula, List.of()));
        }
        if (Skeleton.unsigned(formula) instanceof Formula.Global atom) {
            return List.of(new Clause(Formula.TRUE, List.of(new Literal(atom, formula instanceof Formula.Global))));
        }
        boolean conjunction = formula instanceof Formula.And;
        List<Clause> clauses = expand(Formulas.of(conjunction));
        for (Formula operand : Skeleton.operands(formula)) {
            List<Clause> next = new ArrayList<>();
            if (conjunction) {
                List<Clause> factors = expand(operand);
                for (Clause clause : clauses) {
                    factors.forEach(factor -> both(clause, factor).ifPresent(next::add));
                    requireAtMost(next.size(), 4 * most);
                }
            } else {
                next.addAll(clauses);
                next.addAll(expand(operand));
            }
            clauses = merged(withoutImplied(next));
            requireAtMost(clauses.size(), most);
        }
        return clauses;
    }

    private static void requireAtMost(int size, int limit) {
        if (size > limit) {
            throw new InseparableException();
        }
    }

    private Optional<Clause> both(Clause left, Clause right) {
        guard.check();
        List<Literal> literals = new ArrayList<>(left.literals());
        for (Literal added : right.literals()) {
            Literal opposite = new Literal(added.atom(), !added.atLeast());
            if (literals.stream().anyMatch(it -> implies(it, opposite))) {
                return Optional.empty();
            }
            if (literals.stream().noneMatch(it -> implies(it, added))) {
                literals.removeIf(it -> implies(added, it));
                literals.add(added);
            }
        }
        Formula local = and(left.local(), right.local());
        return local.equals(Formula.FALSE) ? Optional.empty() : Optional.of(new Clause(local, List.copyOf(literals)));
    }

    private int number(Formula.Global atom) {
        return numbersOfInstances.computeIfAbsent(
                atom, instance -> numbers.computeIfAbsent(instance, missing -> numbers.size()));
    }

    private boolean implies(Formula.Global atom, Formula.Global other) {
        return implications.computeIfAbsent(
                (long) number(atom) * Integer.MAX_VALUE + number(other), pair -> CaseSplits.implies(atom, other));
    }

    private boolean implies(Literal literal, Literal other) {
        return literal.atLeast() == other.atLeast()
                && (literal.atLeast() ? implies(literal.atom(), other.atom()) : implies(other.atom(), literal.atom()));
    }

    private boolean implies(Clause clause, Clause other) {
        return other.literals().stream()
                        .allMatch(needed -> clause.literals().stream().anyMatch(it -> implies(it, needed)))
                && Formulas.conjuncts(clause.local()).containsAll(Formulas.conjuncts(other.local()));
    }

    private List<Clause> withoutImplied(List<Clause> clauses) {
        if (clauses.size() > MOST_COMPARED) {
            return clauses;
        }
        List<Clause> kept = new ArrayList<>();
        for (Clause clause : clauses) {
            guard.check();
            if (kept.stream().noneMatch(it -> implies(clause, it))) {
                kept.removeIf(it -> implies(it, clause));
                kept.add(clause);
            }
        }
        return kept;
    }

    private List<Clause> merged(List<Clause> clauses) {
        Map<BitSet, Clause> byLiterals = new LinkedHashMap<>();
        for (Clause clause : clauses) {
            guard.check();
            BitSet literals = new BitSet();
            clause.literals().forEach(it -> literals.set(2 * number(it.atom()) + (it.atLeast() ? 1 : 0)));
            byLiterals.merge(literals, clause, this::either);
        }
        return List.copyOf(byLiterals.values());
    }

    /** What the two share stays in the top conjunction, where a plan looks for its edges. */
    private Clause either(Clause left, Clause right) {
        List<Formula> onlyLeft = new ArrayList<>(Formulas.conjuncts(left.local()));
        List<Formula> onlyRight = new ArrayList<>(Formulas.conjuncts(right.local()));
        List<Formula> shared = onlyLeft.stream().filter(onlyRight::contains).toList();
        onlyLeft.removeAll(shared);
        onlyRight.removeAll(shared);
        Formula local = and(and(shared), or(and(onlyLeft), and(onlyRight)));
        requireAtMost(CaseSplits.size(local), largestLocal);
        return new Clause(local, left.literals());
    }
}
