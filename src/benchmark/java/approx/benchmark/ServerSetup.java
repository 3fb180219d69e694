package approx.benchmark;

import approx.harness.data.GraphSource;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What a benchmark's server runs on.
 *
 * @param baselineJar takes the place of the packaged plugin
 * @param onDisk whether the page cache holds only a twentieth of the store, and reads bypass the system's cache
 */
record ServerSetup(GraphSource graph, Optional<Path> baselineJar, boolean onDisk) {
    static ServerSetup usual(GraphSource graph) {
        return new ServerSetup(graph, Optional.empty(), false);
    }

    static ServerSetup onDisk(GraphSource graph) {
        return new ServerSetup(graph, Optional.empty(), true);
    }

    ServerSetup withBaseline(Optional<Path> jar) {
        return new ServerSetup(graph, jar, onDisk);
    }

    String name() {
        return graph.name()
                + (onDisk ? ", on disk" : "")
                + baselineJar.map(jar -> ", with " + jar).orElse("");
    }
}
