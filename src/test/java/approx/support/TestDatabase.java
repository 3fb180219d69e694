package approx.support;

import approx.oracle.Graph;
import approx.store.KernelGraph;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.internal.id.IdGeneratorFactory;
import org.neo4j.internal.recordstorage.RecordIdType;
import org.neo4j.io.ByteUnit;
import org.neo4j.io.fs.FileUtils;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** An embedded Neo4j with the plugin's classes. The kernel fails a transaction that leaves a cursor open. */
public final class TestDatabase implements AutoCloseable {
    /** Deleted ids stay candidates, so a test would see how many nodes an earlier one had. */
    private static final long MOST_IDS_LEFT = 500;

    private static TestDatabase shared;
    private static Class<?> lastTest;

    private Path home;
    private DatabaseManagementService service;
    private GraphDatabaseAPI database;

    /** A database of its own, for a test that keeps a large graph or needs a second one. */
    public TestDatabase() {
        this(Map.of());
    }

    public TestDatabase(Map<Setting<?>, Object> settings) {
        start(settings);
    }

    private void start(Map<Setting<?>, Object> settings) {
        try {
            home = Files.createTempDirectory("approx");
            service = new DatabaseManagementServiceBuilder(home)
                    .setConfig(GraphDatabaseSettings.procedure_unrestricted, List.of("approx.*"))
                    .setConfig(GraphDatabaseSettings.pagecache_memory, ByteUnit.mebiBytes(256))
                    .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
                    .setConfig(GraphDatabaseSettings.udc_enabled, false)
                    .setConfig(GraphDatabaseInternalSettings.track_cursor_close, true)
                    .setConfig(settings)
                    .build();
            database = (GraphDatabaseAPI) service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
            register(database.getDependencyResolver().resolveDependency(GlobalProcedures.class));
        } catch (IOException | KernelException | ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static void register(GlobalProcedures procedures)
            throws IOException, KernelException, ReflectiveOperationException {
        try (Stream<Path> sources = Files.list(Path.of("src/main/java/approx/procedure"))) {
            for (Path source : sources.toList()) {
                String name = source.getFileName().toString().replace(".java", "");
                if (name.matches(".*(Procedure|Function)s?")) {
                    procedures.registerProcedure(Class.forName("approx.procedure." + name));
                    procedures.registerFunction(Class.forName("approx.procedure." + name));
                }
            }
        }
    }

    /** The database that this JVM's tests share, without nodes, indexes or constraints of earlier tests, or the unused ids of other classes. */
    public static synchronized TestDatabase empty() {
        if (shared == null) {
            shared = new TestDatabase();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        Class<?> test = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.map(frame -> frame.getDeclaringClass().getNestHost())
                        .filter(type -> type.getName().matches("approx\\..*Test"))
                        .reduce((inner, outer) -> outer))
                .orElse(null);
        if (test != lastTest && shared.nodeIds() > MOST_IDS_LEFT) {
            shared.close();
            shared.start(Map.of());
        }
        lastTest = test;
        shared.clear();
        return shared;
    }

    private long nodeIds() {
        return database.getDependencyResolver()
                .resolveDependency(IdGeneratorFactory.class)
                .get(RecordIdType.NODE)
                .getHighId();
    }

    public void clear() {
        inTransaction(transaction -> {
            transaction.schema().getConstraints().forEach(constraint -> constraint.drop());
            transaction.schema().getIndexes().forEach(index -> {
                if (index.getPropertyKeys().iterator().hasNext() && !index.isConstraintIndex()) {
                    index.drop();
                }
            });
            return null;
        });
        run("MATCH (n) DETACH DELETE n");
    }

    public GraphDatabaseAPI api() {
        return database;
    }

    /** Runs a query in a transaction of its own, which may hold CALL IN TRANSACTIONS. */
    public List<Map<String, Object>> run(String cypher, Map<String, Object> parameters) {
        return database.executeTransactionally(
                cypher, parameters, result -> result.stream().toList());
    }

    public List<Map<String, Object>> run(String cypher) {
        return run(cypher, Map.of());
    }

    /** The only row of a query. */
    public Map<String, Object> row(String cypher, Map<String, Object> parameters) {
        List<Map<String, Object>> rows = run(cypher, parameters);
        if (rows.size() != 1) {
            throw new AssertionError("Expected one row, but got " + rows.size() + " from " + cypher);
        }
        return rows.get(0);
    }

    /** Runs work in a transaction, and commits. */
    public <T> T inTransaction(Function<Transaction, T> work) {
        try (Transaction transaction = database.beginTx()) {
            T result = work.apply(transaction);
            transaction.commit();
            return result;
        }
    }

    /** Runs work on the plugin's view of an open transaction. */
    public <T> T onGraph(Transaction transaction, Function<Graph, T> work) {
        KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
        try (Statement open = kernel.acquireStatement();
                Graph graph = new KernelGraph(database, kernel)) {
            return work.apply(graph);
        }
    }

    @Override
    public void close() {
        service.shutdown();
        try {
            FileUtils.deleteDirectory(home);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
