package approx.oracle;

/** The call's {@code timeLimitMs} has passed. A count catches it and returns what it has. */
public final class TimeLimitException extends ApproxException {
    private static final long serialVersionUID = 1L;

    public TimeLimitException(long millis) {
        super("The call did not finish within timeLimitMs (" + millis + "). Raise the limit, or ask for less.");
    }
}
