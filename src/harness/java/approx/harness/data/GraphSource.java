package approx.harness.data;

import java.io.IOException;
import java.nio.file.Path;

/** A graph that can be had as neo4j-admin import files. */
public interface GraphSource {
    /** Names its store. */
    String name();

    /** Changes when the graph does, so that a kept store is built again. */
    default String fingerprint() throws IOException {
        return name();
    }

    /** The import files, written into {@code scratch} unless they exist already. */
    ImportFolder files(Path scratch) throws IOException;
}
