package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.ImportFolder;
import approx.harness.data.PeopleGraph;
import approx.harness.data.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.neo4j.io.fs.FileUtils;

/** The benchmark graph as two tables in DuckDB, which uses every core. */
final class DuckDb implements AutoCloseable {
    private final Connection connection;

    private DuckDb(Path file) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("memory_limit", "6GB");
        connection = DriverManager.getConnection("jdbc:duckdb:" + file, settings);
    }

    static DuckDb open(Stores stores, PeopleGraph graph) throws IOException, SQLException, ClassNotFoundException {
        // Inside Maven's JVM, the driver is not found as a service.
        Class.forName("org.duckdb.DuckDBDriver");
        Path file = stores.folder(graph).resolve("tables.duckdb");
        if (!Files.exists(file)) {
            Terminal.say("Loading %s into DuckDB", graph.name());
            ImportFolder files = stores.files(graph);
            Path unfinished = files.folder().resolve("tables.duckdb");
            try (DuckDb fresh = new DuckDb(unfinished)) {
                fresh.load(
                        "person AS SELECT \":ID\"::INTEGER AS id, \"age:int\"::INTEGER AS age"
                                + " FROM read_csv(?) WHERE \":LABEL\" = 'Person'",
                        files.nodes().get(0));
                fresh.load(
                        "knows AS SELECT \":START_ID\"::INTEGER AS source, \":END_ID\"::INTEGER AS target"
                                + " FROM read_csv(?) WHERE \":TYPE\" = 'KNOWS'",
                        files.relationships().get(0));
            }
            Files.move(unfinished, file);
            FileUtils.deleteDirectory(files.folder());
        }
        return new DuckDb(file);
    }

    private void load(String table, Path csv) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("CREATE OR REPLACE TABLE " + table)) {
            statement.setString(1, csv.toString());
            statement.execute();
        }
    }

    long count(Workload workload) {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(workload.sql)) {
            result.next();
            return result.getLong(1);
        } catch (SQLException e) {
            throw new ToolException("DuckDB failed on " + workload.title + ": " + e.getMessage());
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
