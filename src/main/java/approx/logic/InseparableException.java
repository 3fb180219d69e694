package approx.logic;

/** Abandons a rewriting that cannot be done, or that grows too large. The formula then stays as it was. */
final class InseparableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    InseparableException() {
        super(null, null, false, false);
    }
}
