package approx.aggregate.statistic;

/** No sample can give this result with its promises. The message is a sentence without its full stop. */
public final class NotEstimableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotEstimableException(String cause) {
        super(cause, null, false, false);
    }

    /** @param reason completes a sentence that starts with the column */
    public static NotEstimableException ofColumn(String column, String reason) {
        return new NotEstimableException("the column " + column + " " + reason);
    }

    public String warning() {
        return "Neo4j evaluated the whole query, so the result is exact: " + getMessage() + ".";
    }
}
