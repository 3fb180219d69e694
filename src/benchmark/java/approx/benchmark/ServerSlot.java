package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.data.Stores;
import approx.harness.server.Artifacts;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one server that runs at a time, with the plugin and the benchmark's instruments. */
final class ServerSlot implements AutoCloseable {
    private static final int STORE_OVER_SMALL_CACHE = 20;

    /** Neo4j needs some pages whatever the store. */
    private static final long SMALLEST_CACHE_BYTES = 2 << 20;

    /** The starts of the instruments' class files. The first needs no class of the plugin, so it suits any release. */
    private static final List<String> GAUGES = List.of("approx/benchmark/instruments/Gauges");

    private static final List<String> ALL_INSTRUMENTS =
            List.of("approx/benchmark/instruments/", "approx/support/CountingGraph");

    private final Stores stores;
    private final String heap;
    private final String pageCache;
    private @Nullable Server server;
    private String running = "";

    ServerSlot(Stores stores, String heap, String pageCache) {
        this.stores = stores;
        this.heap = heap;
        this.pageCache = pageCache;
    }

    Server on(ServerSetup setup) throws IOException, InterruptedException {
        if (server != null && running.equals(setup.name())) {
            return server;
        }
        close();
        Path data = stores.data(setup.graph());
        Terminal.say("Starting Neo4j on %s", setup.name());
        Home home = home().data(data);
        if (setup.baselineJar().isPresent()) {
            home.plugin(setup.baselineJar().get()).plugin(pack(GAUGES));
        } else {
            home.plugin(Artifacts.plugin()).plugin(pack(ALL_INSTRUMENTS));
        }
        if (setup.onDisk()) {
            long bytes = Math.max(SMALLEST_CACHE_BYTES, size(data.resolve("databases/neo4j")) / STORE_OVER_SMALL_CACHE);
            Terminal.say("  with a page cache of %,d MB", bytes >> 20);
            home.set("server.memory.pagecache.size", String.valueOf(bytes))
                    .set("dbms.memory.pagecache.directio", "true");
        }
        Server started = start(home, setup.name());
        if (!setup.onDisk()) {
            started.rows("CALL bench.warm()", Map.of());
        }
        return started;
    }

    Server onEmptyStore() throws IOException, InterruptedException {
        close();
        Terminal.say("Starting Neo4j on an empty store");
        return start(home().plugin(Artifacts.plugin()).plugin(pack(ALL_INSTRUMENTS)), "");
    }

    private Home home() throws IOException {
        return new Home(stores.distribution(), "benchmark")
                .heap(heap)
                .set("server.memory.pagecache.size", pageCache)
                .set(Home.UNRESTRICTED, "approx.*,bench.*");
    }

    private Server start(Home home, String name) throws IOException, InterruptedException {
        Server started = home.start();
        server = started;
        running = name;
        return started;
    }

    private static long size(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.map(Path::toFile)
                    .filter(File::isFile)
                    .mapToLong(File::length)
                    .sum();
        }
    }

    private static Path pack(List<String> prefixes) throws IOException {
        Path classes = Path.of("target", "test-classes");
        Path jar = Path.of("target", "instruments.jar");
        try (Stream<Path> files = Files.walk(classes);
                JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = classes.relativize(file).toString().replace(File.separatorChar, '/');
                if (prefixes.stream().anyMatch(name::startsWith)) {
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
