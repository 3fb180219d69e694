package approx.store;

import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.ReadSet;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/**
 * Fails a stream that has read behind a write of its own transaction to what its query reads. Cypher reads before it
 * writes, so the rows would differ from Cypher's.
 *
 * <p>A comparison visits all of the transaction's writes, so in a large transaction only some rows pay for one. The
 * last row and the close always do: the error may come late, but it comes before the commit.
 */
public final class WriteWatch implements AutoCloseable {
    static final String COLLECT_FIRST = " YIELD answer WITH collect(answer) AS answers UNWIND answers AS answer.";

    private static final int VISITS_PER_READ = 64;

    private final KernelTransaction transaction;
    private final OwnWrites writes;
    private long comparedRevision;
    private long readRevision;
    private long credit;

    /** Starts from the writes that the transaction has now. */
    public WriteWatch(GraphDatabaseAPI database, KernelTransaction transaction, Graph graph, ReadSet reads) {
        this.transaction = transaction;
        this.writes = new OwnWrites(database, transaction, graph, reads);
        this.comparedRevision = writes.revision();
        this.readRevision = comparedRevision;
    }

    /** Call it after each piece of reading, before its rows are given. */
    public void afterReading(boolean last) {
        readRevision = writes.revision();
        credit += VISITS_PER_READ;
        if (last || credit >= writes.cost()) {
            compare();
        }
    }

    private void compare() {
        if (readRevision == comparedRevision) {
            return;
        }
        comparedRevision = readRevision;
        credit = 0;
        writes.changed().ifPresent(what -> {
            throw new ApproxException("This transaction changed " + what + " while the stream, whose query reads"
                    + " that, was still running, so rows could be lost or added. Collect the rows before you write:"
                    + COLLECT_FIRST);
        });
    }

    @Override
    public void close() {
        if (transaction.isOpen() && !transaction.isTerminated()) {
            compare();
        }
    }
}
