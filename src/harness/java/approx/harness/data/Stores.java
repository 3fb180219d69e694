package approx.harness.data;

import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.neo4j.io.fs.FileUtils;

/** A folder of imported graphs that are kept between runs. */
public record Stores(Distribution distribution, Path root) {
    /** Where all that is kept for a graph lies. */
    public Path folder(GraphSource source) {
        return root.resolve(distribution.version()).resolve(source.name()).toAbsolutePath();
    }

    /** For files that are needed only while a copy of the graph is built. */
    public Path scratch(GraphSource source) {
        return folder(source).resolve("scratch");
    }

    public ImportFolder files(GraphSource source) throws IOException {
        return source.files(scratch(source));
    }

    /** A server's data folder that holds the graph. It is imported unless an earlier run finished doing so. */
    public Path data(GraphSource source) throws IOException, InterruptedException {
        Path data = folder(source).resolve("data");
        Path receipt = folder(source).resolve("imported.txt");
        if (Files.exists(receipt) && Files.readString(receipt).equals(source.fingerprint())) {
            return data;
        }
        Terminal.say("Building the store %s in %s", source.name(), folder(source));
        // The peers' copies of an earlier graph go too.
        FileUtils.deleteDirectory(folder(source));
        Files.createDirectories(data);
        ImportFolder files = files(source);
        List<String> arguments =
                new ArrayList<>(List.of("database", "import", "full", "neo4j", "--id-type=" + idType()));
        files.nodes().forEach(file -> arguments.add("--nodes=" + file));
        files.relationships().forEach(file -> arguments.add("--relationships=" + file));
        Terminal.say("  importing");
        new Home(distribution, "import-" + root.getFileName())
                .data(data)
                .admin("The import of " + source.name(), arguments);
        FileUtils.deleteDirectory(scratch(source));
        Files.writeString(receipt, source.fingerprint());
        return data;
    }

    private static String idType() {
        String type = Terminal.option("idType").orElse("integer");
        if (!List.of("integer", "string").contains(type)) {
            throw new ToolException("-DidType is integer or string, not '" + type + "'.");
        }
        return type;
    }
}
