package approx.harness.server;

import approx.harness.ChildProcess;
import approx.harness.Terminal;
import approx.harness.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;

/** A running server process, and a driver that is connected to it. */
public final class Server implements AutoCloseable {
    private static final int POLL_MILLIS = 100;
    private static final int START_MILLIS = 240_000;

    private final ChildProcess process;
    private final Path log;
    private final int boltPort;
    private final int httpPort;
    private final Driver driver;

    Server(ProcessBuilder command, Path log, int boltPort, int httpPort) throws IOException, InterruptedException {
        this.log = log;
        this.boltPort = boltPort;
        this.httpPort = httpPort;
        process = new ChildProcess(command, log);
        // The log, not the port, says that it is up: whatever else took the port is never spoken to.
        for (int waited = 0; !Terminal.read(log).contains(" Started."); waited += POLL_MILLIS) {
            if (process.endsWithin(POLL_MILLIS) || waited > START_MILLIS) {
                process.close();
                throw new ToolException("Neo4j did not start:\n" + Terminal.tail(log));
            }
        }
        driver = connect(boltPort);
    }

    /** A driver for a loopback port. */
    public static Driver connect(int port) {
        return GraphDatabase.driver(
                "bolt://" + Home.LOOPBACK + ":" + port,
                Config.builder()
                        .withLogging(Logging.none())
                        .withTelemetryDisabled(true)
                        .build());
    }

    public int boltPort() {
        return boltPort;
    }

    public String boltUrl() {
        return "bolt://" + Home.LOOPBACK + ":" + boltPort;
    }

    public String browserUrl() {
        return "http://" + Home.LOOPBACK + ":" + httpPort + "/browser/";
    }

    public Driver driver() {
        return driver;
    }

    public List<Record> rows(String query, Map<String, ?> parameters) {
        try (Session session = driver.session()) {
            return session.run(query, Map.copyOf(parameters)).list();
        }
    }

    public Record row(String query, Map<String, ?> parameters) {
        try (Session session = driver.session()) {
            return session.run(query, Map.copyOf(parameters)).single();
        }
    }

    /** The value of a query that gives one integer. */
    public long number(String query, Map<String, ?> parameters) {
        return row(query, parameters).get(0).asLong();
    }

    /** Returns when the server has been stopped, and throws if it ends by itself. */
    public void awaitEnd() throws IOException, InterruptedException {
        process.endsWithin(Long.MAX_VALUE);
        if (!process.wasStopped()) {
            throw new ToolException("Neo4j has stopped:\n" + Terminal.tail(log));
        }
    }

    @Override
    public void close() {
        try (process) {
            driver.close();
        }
    }
}
