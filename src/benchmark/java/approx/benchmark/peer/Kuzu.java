package approx.benchmark.peer;

import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.GraphSource;
import approx.harness.data.Stores;
import com.kuzudb.Connection;
import com.kuzudb.Database;
import com.kuzudb.FlatTuple;
import com.kuzudb.QueryResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.neo4j.io.fs.FileUtils;

/** A graph in Kuzu, which uses every core. */
public final class Kuzu implements Peer {
    private static final long BUFFER_BYTES = 6L << 30;
    private static final long LARGEST_DATABASE_BYTES = 64L << 30;
    private static final long DEFAULT_CHECKPOINT_THRESHOLD = -1;

    private final Database database;
    private final Connection connection;

    private Kuzu(Path file, boolean readOnly) {
        database = new Database(
                file.toString(),
                BUFFER_BYTES,
                true,
                readOnly,
                LARGEST_DATABASE_BYTES,
                true,
                DEFAULT_CHECKPOINT_THRESHOLD);
        connection = new Connection(database);
    }

    /** Copies DuckDB's tables unless an earlier run finished doing so. */
    public static Kuzu open(Stores stores, GraphSource graph, Tables tables) throws IOException, SQLException {
        Path file = stores.folder(graph).resolve("graph.kuzu");
        if (!Files.exists(file)) {
            Path scratch = stores.scratch(graph);
            Path nodes = scratch.resolve("kuzu-nodes.csv");
            Path relationships = scratch.resolve("kuzu-relationships.csv");
            try (DuckDb duckDb = DuckDb.open(stores, graph, tables)) {
                Terminal.say("Loading %s into Kuzu", graph.name());
                FileUtils.deleteDirectory(scratch);
                Files.createDirectories(scratch);
                duckDb.export(tables.nodes, nodes);
                duckDb.export(tables.relationships, relationships);
            }
            Path unfinished = scratch.resolve("graph.kuzu");
            try (Kuzu fresh = new Kuzu(unfinished, false)) {
                fresh.execute("CREATE NODE TABLE %s(%s, PRIMARY KEY (id))".formatted(tables.nodes, tables.nodeColumns));
                fresh.execute("CREATE REL TABLE %s(FROM %s TO %2$s)".formatted(tables.relationships, tables.nodes));
                fresh.copy(tables.nodes, nodes);
                fresh.copy(tables.relationships, relationships);
                fresh.execute("CHECKPOINT");
            }
            Files.move(unfinished, file);
            FileUtils.deleteDirectory(scratch);
        }
        return new Kuzu(file, true);
    }

    /** COPY takes no parameter, so the path is quoted. */
    private void copy(String table, Path csv) {
        String quoted = "'" + csv.toString().replace("\\", "\\\\").replace("'", "\\'") + "'";
        execute("COPY " + table + " FROM " + quoted + " (HEADER = false)");
    }

    private void execute(String statement) {
        try (QueryResult result = connection.query(statement)) {
            check(statement, result);
        }
    }

    @Override
    public long count(String statement, Duration limit) {
        connection.setQueryTimeout(limit.toMillis());
        try (QueryResult result = connection.query(statement)) {
            String error = result.isSuccess() ? "" : result.getErrorMessage();
            if (error.contains("Interrupted") || error.contains("Buffer manager")) {
                throw new PeerStoppedException(error.contains("Buffer manager"));
            }
            check(statement, result);
            try (FlatTuple row = result.getNext()) {
                return row.getValue(0).<Long>getValue();
            }
        }
    }

    private static void check(String statement, QueryResult result) {
        if (!result.isSuccess()) {
            throw new ToolException("Kuzu failed on " + statement + ": " + result.getErrorMessage());
        }
    }

    @Override
    public void close() {
        connection.close();
        database.close();
    }
}
