package approx.benchmark.peer;

import approx.harness.server.Server;
import java.time.Duration;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/** Neo4j's own evaluation, on a server that someone else closes. */
public record PlainCypher(Server server) implements Peer {
    @Override
    public long count(String statement, Duration limit) {
        try (Session session = server.driver().session()) {
            return session.run(
                            statement,
                            TransactionConfig.builder().withTimeout(limit).build())
                    .single()
                    .get(0)
                    .asLong();
        } catch (Neo4jException e) {
            if (e.code().contains("TimedOut") || e.code().contains("Memory")) {
                throw new PeerStoppedException(e.code().contains("Memory"));
            }
            throw e;
        }
    }

    @Override
    public void close() {}
}
