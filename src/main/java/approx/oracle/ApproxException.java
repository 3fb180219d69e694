package approx.oracle;

/** An error that the user can mend. Its message names the cause and the fix. */
public class ApproxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ApproxException(String message) {
        super(message);
    }
}
