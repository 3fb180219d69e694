package approx.spark;

import java.util.Iterator;
import org.neo4j.driver.Record;
import org.neo4j.driver.Result;
import org.neo4j.driver.Value;

/**
 * The answers of one part, or a failure. A server that shuts down sends a bare SUCCESS, which a driver that waits for
 * rows takes for the end of the result. So the end counts only with its last row and a real summary.
 */
final class WholePart implements Iterator<Value> {
    private final Result result;
    private boolean rowsAreMissing;
    private boolean ended;

    /** @param result has the columns answer and complete */
    WholePart(Result result) {
        this.result = result;
    }

    @Override
    public boolean hasNext() {
        if (!ended && !result.hasNext()) {
            if (rowsAreMissing || result.consume().queryType() == null) {
                throw new IllegalStateException("The server ended the part before its last row.");
            }
            ended = true;
        }
        return !ended;
    }

    @Override
    public Value next() {
        Record record = result.next();
        rowsAreMissing = !record.get("complete").asBoolean(false);
        return record.get("answer");
    }
}
