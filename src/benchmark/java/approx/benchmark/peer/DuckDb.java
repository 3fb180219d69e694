package approx.benchmark.peer;

import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.GraphSource;
import approx.harness.data.ImportFolder;
import approx.harness.data.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Properties;
import org.duckdb.DuckDBDriver;
import org.neo4j.io.fs.FileUtils;

/** A graph as two tables in DuckDB, which uses every core. */
public final class DuckDb implements Peer {
    private final Connection connection;

    private DuckDb(Path file) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("memory_limit", "6GB");
        connection = new DuckDBDriver().connect("jdbc:duckdb:" + file, settings);
        // As a property of the connection it has no effect, and a join of six tables fills the disk.
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET max_temp_directory_size = '10GB'");
        }
    }

    /** Loads the tables unless an earlier run finished doing so. */
    public static DuckDb open(Stores stores, GraphSource graph, Tables tables) throws IOException, SQLException {
        Path file = stores.folder(graph).resolve("tables.duckdb");
        if (!Files.exists(file)) {
            Terminal.say("Loading %s into DuckDB", graph.name());
            ImportFolder files = stores.files(graph);
            Path unfinished = Files.createDirectories(stores.scratch(graph)).resolve("tables.duckdb");
            try (DuckDb fresh = new DuckDb(unfinished)) {
                String create = "CREATE OR REPLACE TABLE ";
                fresh.execute(
                        create + tables.nodes + " AS " + tables.selectNodes,
                        files.nodes().get(0));
                fresh.execute(
                        create + tables.relationships + " AS " + tables.selectRelationships,
                        files.relationships().get(0));
            }
            Files.move(unfinished, file);
            FileUtils.deleteDirectory(stores.scratch(graph));
        }
        return new DuckDb(file);
    }

    void export(String table, Path csv) throws SQLException {
        execute("COPY " + table + " TO $1 (FORMAT csv, HEADER false)", csv);
    }

    private void execute(String sql, Path file) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, file.toString());
            statement.execute();
        }
    }

    @Override
    public long count(String sql, Duration limit) {
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout((int) limit.toSeconds());
            try (ResultSet result = statement.executeQuery(sql)) {
                result.next();
                return result.getLong(1);
            }
        } catch (SQLException e) {
            String message = String.valueOf(e.getMessage());
            if (message.contains("INTERRUPT") || message.contains("Out of Memory")) {
                throw new PeerStoppedException(message.contains("Out of Memory"));
            }
            throw new ToolException("DuckDB failed on " + sql + ": " + message);
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new ToolException("DuckDB did not close: " + e.getMessage());
        }
    }
}
