package approx.execute;

import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Graph;
import java.util.List;
import org.neo4j.values.AnyValue;

/** Computes the columns of a row from the ids of its variables. It belongs to one thread. */
public final class Projection implements AutoCloseable {
    private final ExecutionState state;
    private final Register[] registers;
    private final Evaluator[] columns;

    public Projection(Graph graph, List<Var> variables, List<Term> terms) {
        state = new ExecutionState(graph, GlobalCounts.NONE);
        RegisterScope scope = new RegisterScope(state).with(variables);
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
        state.close();
    }
}
