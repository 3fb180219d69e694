package approx.plan;

import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Graph;
import java.util.List;
import org.neo4j.values.AnyValue;

/** Computes the columns of a row from the ids of its variables. It belongs to one thread. */
public final class Projection implements AutoCloseable {
    private final Evaluation evaluation;
    private final Register[] registers;
    private final Evaluator[] columns;

    public Projection(Graph graph, List<Var> variables, List<Term> terms) {
        evaluation = new Evaluation(graph, GlobalCounts.NONE);
        Scope scope = new Scope(evaluation).with(variables);
        registers = scope.get(variables);
        columns = TermCompiler.compile(terms, scope);
    }

    /** The columns for the ids that start at an offset, one for each variable. */
    public AnyValue[] evaluate(long[] ids, int offset) {
        for (int i = 0; i < registers.length; i++) {
            registers[i].set(ids[offset + i]);
        }
        return TermCompiler.evaluate(columns, new AnyValue[columns.length]);
    }

    @Override
    public void close() {
        evaluation.close();
    }
}
