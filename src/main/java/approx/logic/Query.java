package approx.logic;

import java.util.List;
import java.util.OptionalLong;

/**
 * A query in either syntax. Its rows are those of all its branches, as a multiset.
 *
 * <p>A bounded length is written out, one branch for each choice of lengths. DISTINCT and UNION give one branch
 * whose variables are the returned ones, with the others quantified and the alternatives joined by "or".
 */
public record Query(Form form, List<String> columns, List<Branch> branches, OptionalLong limit) {
    /** What the text asks for, which decides the procedures that take it. */
    public enum Form {
        /** Rows with columns. */
        ROWS,
        /** Only their number: {@code RETURN count(...)}, or no RETURN. There are no columns. */
        COUNT,
        /** A truth value: one branch without variables, which has one empty row if it holds. */
        SENTENCE
    }

    /**
     * One row for each tuple of the variables that satisfies the body.
     *
     * @param variables all free variables of the body, and maybe more; a relationship variable among them stands in an
     *     {@link Formula.Edge} of the body's top conjunction, maybe under "exists" or in each operand of an "or"
     * @param projections one for each column
     */
    public record Branch(List<Var> variables, Formula body, List<Term> projections) {}
}
