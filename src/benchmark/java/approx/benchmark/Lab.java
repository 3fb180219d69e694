package approx.benchmark;

import approx.benchmark.peer.DuckDb;
import approx.benchmark.peer.Kuzu;
import approx.benchmark.peer.MotifCounts;
import approx.benchmark.peer.PlainCypher;
import approx.benchmark.peer.Tables;
import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.GraphSource;
import approx.harness.data.ImportFolder;
import approx.harness.data.PeopleGraph;
import approx.harness.data.PowerLawGraph;
import approx.harness.data.RunningExampleGraph;
import approx.harness.data.Stores;
import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the sections share: the options, the stores, the report, the peers' times, and the server. */
final class Lab implements AutoCloseable {
    static final String STREAMERS = "streamers";

    private final boolean quick = Terminal.flag("quick");
    private final List<Integer> sizes = Arrays.stream(Terminal.option("sizes")
                    .orElse(quick ? "20000,100000" : "100000,1000000,10000000")
                    .split(","))
            .map(text -> Terminal.parseNumber("sizes", text, 1000, Integer.MAX_VALUE))
            .sorted()
            .distinct()
            .toList();
    private final Stopwatch stopwatch = new Stopwatch(Terminal.number("millis", quick ? 300 : 3000, 1, 3_600_000));
    private final Optional<Path> baselineJar = Terminal.option("baselineJar").map(Path::of);
    private final List<ImportFolder> realGraphs = findRealGraphs();
    private final Stores stores;
    private final ServerSlot slot;
    private final Report report;
    private final PeerTimes peerTimes;

    Lab() throws IOException, InterruptedException {
        if (baselineJar.isPresent() && !Files.isRegularFile(baselineJar.get())) {
            throw new ToolException(
                    "-DbaselineJar should name a jar of approx, but there is no " + baselineJar.get() + ".");
        }
        String heap = Terminal.option("heap").orElse(quick ? "2g" : "12g");
        stores = new Stores(
                Distribution.chosen(), Path.of(Terminal.option("stores").orElse("target/benchmark-stores")));
        slot = new ServerSlot(stores, heap, quick ? "512m" : "3g");
        report = new Report(
                Path.of(Terminal.option("out").orElse("target/benchmark")),
                Terminal.format(
                        "Neo4j %s Community, Java %s, %s %s, %d cores, a heap of %s.",
                        stores.distribution().version(),
                        System.getProperty("java.version"),
                        System.getProperty("os.name"),
                        System.getProperty("os.arch"),
                        Runtime.getRuntime().availableProcessors(),
                        heap));
        peerTimes = new PeerTimes(stopwatch, report.folder().resolve("peers.tsv"));
    }

    private static List<ImportFolder> findRealGraphs() throws IOException {
        Path root = Path.of(Terminal.option("data").orElse("../shared/data"));
        if (Terminal.option("data").isEmpty() && !Files.isDirectory(root)) {
            return List.of();
        }
        List<ImportFolder> found = new ArrayList<>();
        if (Files.isDirectory(root)) {
            try (Stream<Path> children = Files.list(root)) {
                for (Path folder : children.filter(Files::isDirectory).sorted().toList()) {
                    found.add(ImportFolder.of(folder));
                }
            }
        }
        return found.isEmpty() ? List.of(ImportFolder.of(root)) : found;
    }

    boolean quick() {
        return quick;
    }

    List<Integer> sizes() {
        return sizes;
    }

    int smallest() {
        return sizes.get(0);
    }

    int secondLargest() {
        return sizes.get(Math.max(0, sizes.size() - 2));
    }

    int largest() {
        return sizes.get(sizes.size() - 1);
    }

    Stopwatch stopwatch() {
        return stopwatch;
    }

    Report report() {
        return report;
    }

    Stores stores() {
        return stores;
    }

    /** Another jar of approx to compare with. */
    Optional<Path> baselineJar() {
        return baselineJar;
    }

    List<ImportFolder> realGraphs() {
        if (realGraphs.isEmpty()) {
            Terminal.say("  There are no real graphs. Name a folder of them with -Ddata.");
        }
        return realGraphs;
    }

    Optional<ImportFolder> realGraph(String name) {
        Optional<ImportFolder> found =
                realGraphs.stream().filter(graph -> graph.name().equals(name)).findFirst();
        if (found.isEmpty()) {
            Terminal.say("  There is no graph %s. Name the folder that holds it with -Ddata.", name);
        }
        return found;
    }

    /** Builds what is missing, so that a later run only measures. */
    void buildStores() throws Exception {
        for (int size : sizes) {
            stores.data(new PeopleGraph(size));
            DuckDb.open(stores, new PeopleGraph(size), Tables.PEOPLE).close();
        }
        Kuzu.open(stores, new PeopleGraph(largest()), Tables.PEOPLE).close();
        for (GraphSource graph : Stream.<GraphSource>concat(
                        realGraph(STREAMERS).stream(), Stream.of(new PowerLawGraph(largest())))
                .toList()) {
            stores.data(graph);
            Kuzu.open(stores, graph, Tables.FRIENDS).close();
            Terminal.say("%s has %s", graph.name(), MotifCounts.of(stores, graph));
        }
        for (ImportFolder graph : realGraphs) {
            stores.data(graph);
        }
        stores.data(new RunningExampleGraph(smallest()));
        stores.data(new RunningExampleGraph(largest()));
    }

    /** A server on the graph, with a warm page cache. It runs until another server or an embedded peer is asked for. */
    Server on(GraphSource graph) throws IOException, InterruptedException {
        return on(ServerSetup.usual(graph));
    }

    Server on(ServerSetup setup) throws IOException, InterruptedException {
        return slot.on(setup);
    }

    /** A server on an empty store, which the section may fill and which is not kept. */
    Server onEmptyStore() throws IOException, InterruptedException {
        return slot.onEmptyStore();
    }

    /** Plain Cypher's time for a statement that gives one integer. */
    PeerTime cypher(GraphSource graph, String statement, Duration limit) throws Exception {
        return cypher(ServerSetup.usual(graph), statement, limit);
    }

    PeerTime cypher(ServerSetup setup, String statement, Duration limit) throws Exception {
        return peerTimes.of(
                new PeerTimes.Task("Cypher", setup.name(), statement), limit, () -> new PlainCypher(on(setup)));
    }

    /** Stops the server first, which would take DuckDB's memory. */
    PeerTime duckDb(GraphSource graph, Tables tables, String sql, Duration limit) throws Exception {
        return peerTimes.of(new PeerTimes.Task("DuckDB", graph.name(), sql), limit, () -> {
            close();
            return DuckDb.open(stores, graph, tables);
        });
    }

    /** Stops the server first, too. */
    PeerTime kuzu(GraphSource graph, Tables tables, String statement, Duration limit) throws Exception {
        return peerTimes.of(new PeerTimes.Task("Kuzu", graph.name(), statement), limit, () -> {
            close();
            return Kuzu.open(stores, graph, tables);
        });
    }

    /** Stops the server. The next one is fresh. */
    @Override
    public void close() {
        slot.close();
    }
}
