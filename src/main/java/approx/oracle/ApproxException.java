package approx.oracle;

/** An error that the user can mend. Its message names the cause and the fix. */
public class ApproxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ApproxException(String message) {
        super(message);
    }

    /** Neo4j shows users this text, which by default would start with the name of the class. */
    @Override
    @SuppressWarnings("OverrideThrowableToString")
    public String toString() {
        return String.valueOf(getMessage());
    }
}
