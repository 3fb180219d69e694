package approx.logic;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a query as a disjunction of {@link Clause}s. It plays the part of the paper's Hanf normal form, but counts
 * the query's own subformulas and lists no neighbourhood types.
 */
public final class NormalForm {
    private static final int MOST_CLAUSES = 4_096;

    /** Where separating quantifiers gives more than these two allow, evaluating them exactly is the lesser cost. */
    private static final int MOST_SEPARATED_CLAUSES = 512;

    private static final long LARGEST_GROWTH = 1_000;

    private final Guard guard;
    private final Map<Formula, Formula> eliminated = new HashMap<>();

    private NormalForm(Guard guard) {
        this.guard = guard;
    }

    /** Clauses whose disjunction is the branch's body. A local body is the only clause, as it is. */
    public static List<Clause> of(Query.Branch branch, Guard guard) {
        Formula body = branch.body();
        if (Locality.isLocal(body)) {
            return List.of(new Clause(body, List.of()));
        }
        NormalForm form = new NormalForm(guard);
        return Clauses.of(form.eliminate(body), MOST_SEPARATED_CLAUSES, guard)
                .filter(clauses -> localSize(clauses) <= LARGEST_GROWTH * CaseSplits.size(body))
                .or(() -> Clauses.of(Skeleton.mapLeaves(body, form::keepQuantifier), MOST_SEPARATED_CLAUSES, guard))
                .or(() -> Clauses.of(Skeleton.mapLeaves(body, NormalForm::keepWhole), MOST_CLAUSES, guard))
                .orElseThrow(() -> new ApproxException("The conditions on the whole graph in this query combine into"
                        + " more than 4,096 clauses. Use fewer subqueries that are not connected to the match, or"
                        + " check them one by one with approx.test."));
    }

    private static long localSize(List<Clause> clauses) {
        return clauses.stream()
                .mapToLong(clause -> CaseSplits.size(clause.local()))
                .sum();
    }

    private Formula eliminate(Formula formula) {
        return Skeleton.mapLeaves(formula, leaf -> {
            if (!(leaf instanceof Formula.AtLeast quantifier) || Locality.isLocal(leaf)) {
                return leaf;
            }
            Formula result = eliminated.get(leaf);
            if (result == null) {
                result = eliminateQuantifier(quantifier);
                eliminated.put(leaf, result);
            }
            return result;
        });
    }

    private Formula eliminateQuantifier(Formula.AtLeast quantifier) {
        guard.check();
        try {
            return new QuantifierElimination(guard)
                    .quantify(quantifier.count(), quantifier.variables(), eliminate(quantifier.body()));
        } catch (InseparableException inseparable) {
            return keepQuantifier(quantifier);
        }
    }

    /** Leaves a quantifier to exact evaluation, all but the sentences in it. */
    private Formula keepQuantifier(Formula leaf) {
        if (!(leaf instanceof Formula.AtLeast quantifier)) {
            return leaf;
        }
        Formula body = Skeleton.mapLeaves(
                quantifier.body(),
                inner -> FormulaTraversal.free(inner).isEmpty() ? eliminate(inner) : keepQuantifier(inner));
        try {
            return new QuantifierElimination(guard).keep(quantifier.count(), quantifier.variables(), body);
        } catch (InseparableException tooLarge) {
            return keepWhole(quantifier);
        }
    }

    private static Formula keepWhole(Formula leaf) {
        return leaf instanceof Formula.AtLeast quantifier
                ? QuantifierElimination.whole(quantifier.count(), quantifier.variables(), quantifier.body())
                : leaf;
    }
}
