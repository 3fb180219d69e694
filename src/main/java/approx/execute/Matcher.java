package approx.execute;

import approx.logic.Formula;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tuples that satisfy a formula, lazily and each once, for given values of some of its variables. It is exact
 * for every formula, and reads only around the given values if the formula ties its variables to them. It belongs to
 * one thread.
 */
public final class Matcher implements AutoCloseable {
    final ExecutionState state;
    final Pipeline pipeline;
    final Register[] wanted;
    private final RegisterScope scope;
    private final LeadStep[] leads;

    /**
     * How to run a plan.
     *
     * @param sorted give rows in the order of their ids, taken as {@link Plan#variables} lists them
     * @param rowFilter a last check on each row
     */
    public record Options(
            GlobalCounts globals, boolean sorted, @Nullable Predicate<Matcher> rowFilter) {}

    public Matcher(Graph graph, Plan plan, List<Var> wanted, Options options) {
        state = new ExecutionState(graph, options.globals());
        scope = new RegisterScope(state).with(plan.variables());
        this.wanted = scope.get(wanted);
        Pipeline compiled = PlanCompiler.compile(plan, scope);
        Step[] steps = compiled.steps;
        leads = Arrays.stream(steps).filter(LeadStep.class::isInstance).toArray(LeadStep[]::new);
        Predicate<Matcher> rowFilter = options.rowFilter();
        if (rowFilter != null) {
            steps = Arrays.copyOf(steps, steps.length + 1);
            steps[steps.length - 1] = new OnceStep(() -> rowFilter.test(this));
        }
        if (options.sorted()) {
            steps = Arrays.stream(steps)
                    .map(step -> new SortedStep(step, state))
                    .toArray(Step[]::new);
        }
        pipeline = new Pipeline(new Condition[] {compiled::preconditionsHold}, steps, state);
    }

    /** @param wanted with {@code given}, at least the body's free variables */
    public static Matcher of(Graph graph, List<Var> given, List<Var> wanted, Formula body, GlobalCounts globals) {
        return new Matcher(graph, Plan.of(graph, given, wanted, body), wanted, new Options(globals, false, null));
    }

    /** Sets one given variable, for the next {@link #open} or {@link #countRows}. */
    public void lead(int given, long id) {
        leads[given].lead(id);
    }

    /** Lets one given variable take several values. */
    public void lead(int given, long[] ids, int from, int to) {
        leads[given].lead(ids, from, to);
    }

    private void lead(long[] given) {
        for (int i = 0; i < leads.length; i++) {
            leads[i].lead(given[i]);
        }
    }

    public void open() {
        pipeline.open();
    }

    /** Opens a sorted matcher behind a row, which has the values of {@link Plan#variables}. */
    public void openAfter(long[] row) {
        pipeline.openAfter(row);
    }

    /** Starts over. An unused id has no tuples. */
    public void start(long... given) {
        lead(given);
        open();
    }

    public boolean next() {
        return pipeline.next();
    }

    public long get(int wantedIndex) {
        return wanted[wantedIndex].id;
    }

    public long get(Var variable) {
        return scope.get(variable).id;
    }

    /** Copies the wanted values of the current row. */
    public void copyRow(long[] into, int offset) {
        for (int i = 0; i < wanted.length; i++) {
            into[offset + i] = wanted[i].id;
        }
    }

    public boolean holds(long... given) {
        start(given);
        return next();
    }

    /** The number of tuples, but at most {@code cap}. */
    public long count(long cap, long... given) {
        lead(given);
        return Math.min(cap, pipeline.count(cap));
    }

    /** The number of tuples for the current leaders. It keeps the neighbours of hubs for later calls. */
    public long countRows() {
        neighbourCache().trim();
        return pipeline.count(Long.MAX_VALUE);
    }

    NeighbourCache neighbourCache() {
        if (state.neighbours == null) {
            state.neighbours = new NeighbourCache(state);
        }
        return state.neighbours;
    }

    /** The values tried so far: a measure of cost that is the same on every thread and in every run. */
    public long work() {
        return state.work;
    }

    /** Makes it stop, as if there were no more tuples, after about this much more work. */
    public void limitWork(long work) {
        pipeline.workLimit = state.work + work;
    }

    public void liftLimit() {
        pipeline.workLimit = Long.MAX_VALUE;
    }

    public boolean isOverLimit() {
        return state.work > pipeline.workLimit;
    }

    /** The most relationships that it has walked at one node. */
    public long largestDegree() {
        return state.largestDegree;
    }

    @Override
    public void close() {
        state.close();
    }
}
