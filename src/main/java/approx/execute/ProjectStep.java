package approx.execute;

/** Runs pipelines that bind its outputs among other variables, and gives each tuple of the outputs once. */
final class ProjectStep extends Step {
    private final Pipeline[] alternatives;
    private final TupleSet seen;
    private int current;

    ProjectStep(ExecutionState state, Pipeline[] alternatives, Register... outputs) {
        super(outputs);
        this.alternatives = alternatives;
        this.seen = new TupleSet(state, outputs);
    }

    @Override
    void open() {
        seen.clear();
        current = 0;
        alternatives[0].open();
    }

    @Override
    boolean advance() {
        while (current < alternatives.length) {
            while (alternatives[current].next()) {
                if (seen.add()) {
                    return true;
                }
            }
            if (++current < alternatives.length) {
                alternatives[current].open();
            }
        }
        return false;
    }
}
