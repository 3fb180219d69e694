package approx.delegate;

import approx.oracle.ApproxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.kernel.api.exceptions.Status;

/** Neo4j's errors as the user should see them: with places in their own text, and none in ours. */
final class Neo4jErrors {
    private static final Pattern PLACE = Pattern.compile(" \\(line \\d+, column \\d+ \\(offset: (\\d{1,9})\\)\\)\\R\"");

    /** Makes the error for an offset in the text that Neo4j got. */
    interface Locator {
        Locator NOWHERE = (offset, message) -> new ApproxException(message);

        ApproxException at(int offset, String message);
    }

    private Neo4jErrors() {}

    static RuntimeException explain(QueryExecutionException failure, Locator places) {
        if (!failure.getStatusCode().matches("Neo\\.ClientError\\.(Statement|Procedure)\\..*")) {
            // Drivers decide by the status whether to retry, so termination, memory and rights keep theirs.
            return ExceptionUtils.getThrowableList(failure).stream()
                    .filter(cause -> cause instanceof Status.HasStatus && cause instanceof RuntimeException)
                    .map(RuntimeException.class::cast)
                    .findFirst()
                    .orElse(failure);
        }
        String message = String.valueOf(failure.getMessage());
        Matcher place = PLACE.matcher(message);
        return place.find()
                ? places.at(Integer.parseInt(place.group(1)), message.substring(0, place.start()))
                : new ApproxException(message);
    }
}
