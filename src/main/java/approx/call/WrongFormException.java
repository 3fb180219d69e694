package approx.call;

import approx.oracle.ApproxException;

/** The query is native, but asks for something that the call does not give, such as a count from a stream. */
final class WrongFormException extends ApproxException {
    private static final long serialVersionUID = 1L;

    WrongFormException(String message) {
        super(message);
    }
}
