package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query.Branch;
import approx.logic.Term;
import approx.logic.Var;
import java.util.List;
import java.util.stream.Stream;

/** A branch up to some clause: one row for each tuple of the variables that satisfies the body, and the names there. */
record PartialBranch(List<Var> variables, Formula body, VariableScope scope) {
    /** The one empty row that a query starts from. */
    static PartialBranch start(VariableScope outer) {
        return new PartialBranch(List.of(), Formula.TRUE, outer);
    }

    /** These rows, each with all its continuations by a clause that was written in their scope. */
    PartialBranch joined(PartialBranch clause) {
        return new PartialBranch(
                Stream.concat(variables.stream(), clause.variables.stream()).toList(),
                Formulas.and(body, clause.body),
                clause.scope);
    }

    PartialBranch filtered(Formula condition) {
        return new PartialBranch(variables, Formulas.and(body, condition), scope);
    }

    boolean isImpossible() {
        return body.equals(Formula.FALSE);
    }

    Branch returning(List<Term> columns) {
        return new Branch(variables.stream().sorted().toList(), body, List.copyOf(columns));
    }
}
