package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.data.GraphSource;
import approx.harness.data.ImportFolder;
import approx.harness.data.PeopleGraph;
import approx.harness.data.RunningExampleGraph;
import approx.harness.data.Stores;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import approx.support.CountingGraph;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the sections share: the options, the stores, the report, and the one server that runs at a time. */
final class Lab implements AutoCloseable {
    private final boolean quick = Terminal.flag("quick");
    private final List<Integer> sizes = Arrays.stream(Terminal.option("sizes")
                    .orElse(quick ? "20000,100000" : "100000,1000000,10000000")
                    .split(","))
            .map(text -> Terminal.parseNumber("sizes", text, 1000, Integer.MAX_VALUE))
            .sorted()
            .distinct()
            .toList();
    private final String heap = Terminal.option("heap").orElse(quick ? "2g" : "12g");
    private final Stopwatch stopwatch = new Stopwatch(Terminal.number("millis", quick ? 300 : 5000, 1, 3_600_000));
    private final List<ImportFolder> realGraphs = findRealGraphs();
    private final Stores stores;
    private final Report report;
    private @Nullable Server server;
    private String running = "";

    Lab() throws IOException, InterruptedException {
        stores = new Stores(
                Distribution.chosen(), Path.of(Terminal.option("stores").orElse("target/benchmark-stores")));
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

    List<ImportFolder> realGraphs() {
        return realGraphs;
    }

    /** Builds what is missing, so that a later run only measures. */
    void buildStores() throws Exception {
        for (int size : sizes) {
            stores.data(new PeopleGraph(size));
            duckDb(size).close();
        }
        stores.data(new RunningExampleGraph(smallest()));
        stores.data(new RunningExampleGraph(largest()));
        for (ImportFolder graph : realGraphs) {
            stores.data(graph);
        }
    }

    DuckDb duckDb(int size) throws Exception {
        return DuckDb.open(stores, new PeopleGraph(size));
    }

    /** A server on the graph, with a warm page cache. It runs until another graph is asked for. */
    Server on(GraphSource source) throws IOException, InterruptedException {
        if (server != null && running.equals(source.name())) {
            return server;
        }
        close();
        Path data = stores.data(source);
        Terminal.say("Starting Neo4j on %s", source.name());
        server = new Home(stores.distribution(), "benchmark")
                .data(data)
                .heap(heap)
                .set("server.memory.pagecache.size", quick ? "512m" : "3g")
                .set(Home.UNRESTRICTED, "approx.*,bench.*")
                .plugin(Artifacts.plugin())
                .plugin(packInstruments())
                .start();
        running = source.name();
        server.rows("CALL bench.warm()", Map.of());
        return server;
    }

    private static Path packInstruments() throws IOException {
        Path classes = Path.of("target", "test-classes");
        Path jar = Path.of("target", "instruments.jar");
        String counting = CountingGraph.class.getName().replace('.', '/');
        try (Stream<Path> files = Files.walk(classes);
                JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = classes.relativize(file).toString().replace(File.separatorChar, '/');
                if (name.startsWith("approx/benchmark/instruments/") || name.startsWith(counting)) {
                    out.putNextEntry(new JarEntry(name));
                    Files.copy(file, out);
                }
            }
        }
        return jar;
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
            server = null;
        }
    }
}
