package approx.benchmark.peer;

import java.time.Duration;

/** A system that counts exactly. */
public interface Peer extends AutoCloseable {
    /**
     * Runs a statement that gives one integer.
     *
     * @throws PeerStoppedException if it has no answer within the limit, or runs out of memory
     */
    long count(String statement, Duration limit);

    @Override
    void close();
}
