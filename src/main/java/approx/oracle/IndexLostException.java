package approx.oracle;

/** An index was dropped, or failed, under an {@link IdCursor}. The ids so far may be only some of them. */
public final class IndexLostException extends ApproxException {
    private static final long serialVersionUID = 1L;

    public IndexLostException(String index, RuntimeException cause) {
        super("The index " + index + " was dropped or failed while the call read it. Repeat the call.");
        addSuppressed(cause);
    }
}
