package approx.logic;

/** Abandons a rewriting that cannot be done, or that grows too large. The formula then stays as it was. */
final class Inseparable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Inseparable() {
        super(null, null, false, false);
    }
}
