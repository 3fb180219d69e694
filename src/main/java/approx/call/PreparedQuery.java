package approx.call;

import approx.logic.Clause;
import approx.logic.FormulaTraversal;
import approx.logic.Locality;
import approx.logic.NormalForm;
import approx.logic.Query;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.syntax.text.QueryLimits;
import java.util.ArrayList;
import java.util.List;

/**
 * A query in normal form, with its parameters filled in. It knows no graph.
 *
 * @param clauses those of all branches, one branch after the other
 * @param firstClauses where each branch's clauses start, and last their number
 * @param weight about its size in bytes
 */
public record PreparedQuery(Query query, List<Clause> clauses, List<Integer> firstClauses, int weight) {
    private static final int BYTES_PER_PIECE = 96;

    public static PreparedQuery of(Query query, Guard guard) {
        List<Clause> clauses = new ArrayList<>();
        List<Integer> firstClauses = new ArrayList<>(List.of(0));
        long[] pieces = {0};
        for (Query.Branch branch : query.branches()) {
            clauses.addAll(NormalForm.of(branch, guard));
            firstClauses.add(clauses.size());
            if (clauses.size() > QueryLimits.BRANCHES) {
                throw new ApproxException("The query's normal form has more than " + QueryLimits.BRANCHES
                        + " clauses, which is the limit. Split the query, or use fewer alternatives.");
            }
            FormulaTraversal.walk(branch.body(), formula -> pieces[0]++, term -> pieces[0]++);
        }
        for (Clause clause : clauses) {
            guard.check();
            pieces[0] += clause.literals().size();
            FormulaTraversal.walk(clause.local(), formula -> pieces[0]++, term -> pieces[0]++);
        }
        int weight = (int) Math.min(Integer.MAX_VALUE, BYTES_PER_PIECE * (pieces[0] + 1));
        return new PreparedQuery(query, List.copyOf(clauses), List.copyOf(firstClauses), weight);
    }

    public boolean hasSentences() {
        return clauses.stream().anyMatch(clause -> !clause.literals().isEmpty());
    }

    /** Whether some part of it, such as a value join, is outside the paper's model and is evaluated by scanning. */
    public boolean hasInseparableParts() {
        return clauses.stream().anyMatch(clause -> !Locality.isLocal(clause.local()))
                || (!isOnlyTested()
                        && query.branches().stream()
                                .flatMap(branch -> branch.projections().stream())
                                .anyMatch(term -> !Locality.isLocal(term)));
    }

    /** Whether it is a Cypher sentence, which only {@code approx.test} takes. Its column is never evaluated. */
    public boolean isOnlyTested() {
        return query.form() == Query.Form.SENTENCE && !query.columns().isEmpty();
    }

    /** Refuses a query whose form the operation does not take. */
    void checkFor(Operation operation) {
        Query.Form form = query.form();
        if (operation == Operation.EXPLAIN || operation == Operation.RUN) {
            return;
        }
        if (operation == Operation.TEST && form != Query.Form.SENTENCE) {
            throw new WrongFormException("approx.test takes a sentence: RETURN and a predicate, such as"
                    + " RETURN NOT EXISTS { MATCH ... }, or a formula with the head q() :=.");
        }
        if (operation != Operation.TEST && isOnlyTested()) {
            throw new WrongFormException(operation + " takes a query with a MATCH. For RETURN and a predicate alone,"
                    + " use approx.test or approx.run.");
        }
        if (operation != Operation.COUNT && form == Query.Form.COUNT) {
            throw new WrongFormException(operation + " takes a query that returns rows. Return the variables, as in"
                    + " RETURN a, b, or use approx.count or approx.run for their number.");
        }
        if (operation != Operation.ENUMERATE && query.limit().isPresent()) {
            throw new WrongFormException(operation + " does not take LIMIT, which leaves open which rows are meant."
                    + " Drop it; only approx.enumerate and approx.run take it.");
        }
    }
}
