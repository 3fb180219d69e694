package approx.harness;

/** A failure that the person at the terminal can mend. Its message is shown without a stack trace. */
public final class ToolException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ToolException(String message) {
        super(message);
    }
}
