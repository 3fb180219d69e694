package approx.execute;

/** Gives one value, or none, as an action that may write registers says. */
final class OnceStep extends Step {
    private final Condition action;
    private boolean due;

    OnceStep(Condition action, Register... outputs) {
        super(outputs);
        this.action = action;
    }

    @Override
    void open() {
        due = true;
    }

    @Override
    boolean advance() {
        boolean first = due;
        due = false;
        return first && action.holds();
    }
}
