package approx.harness.server;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import approx.harness.Maven;
import approx.harness.Terminal;
import approx.harness.ToolException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds jars. Each artifact is resolved by Maven in a project of its own, so that a server runs on exactly the
 * libraries that it was released with, and on none of ours.
 */
public final class Artifacts {
    private static final String POM = """
            <project xmlns="http://maven.apache.org/POM/4.0.0">
              <modelVersion>4.0.0</modelVersion>
              <groupId>approx</groupId><artifactId>class-path</artifactId><version>1</version>
              <dependencies><dependency>
                <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
                <classifier>%s</classifier>
                <!-- Only the import of Parquet files needs it. The version that Neo4j 2026.10 names does not resolve. -->
                <exclusions><exclusion>
                  <groupId>*</groupId><artifactId>parquet-floor</artifactId>
                </exclusion></exclusions>
              </dependency></dependencies>
            </project>
            """;

    private Artifacts() {}

    /** The packaged plugin. */
    public static Path plugin() throws IOException {
        List<Path> jars = new ArrayList<>();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(Path.of("plugins"), "approx-*.jar")) {
            found.forEach(jars::add);
        }
        if (jars.size() != 1) {
            throw new ToolException("plugins/ should hold one jar of approx, but holds " + jars + ". Run mvn package.");
        }
        return jars.get(0);
    }

    /** An artifact's jar, followed by those that it needs to run. */
    public static List<Path> resolve(String group, String artifact, String version)
            throws IOException, InterruptedException {
        return resolve(group, artifact, version, "");
    }

    public static List<Path> resolve(String group, String artifact, String version, String classifier)
            throws IOException, InterruptedException {
        if (!version.matches("[0-9][\\w.-]*")) {
            throw new ToolException("'" + version + "' is not a version of " + artifact + ".");
        }
        Path folder = Path.of("target", "artifacts", artifact + "-" + version + classifier)
                .toAbsolutePath();
        Path listing = folder.resolve("class-path.txt");
        Files.createDirectories(folder);
        // Tests run in two JVMs, which must not fetch into one repository at once. Closing releases the lock.
        try (FileChannel turn = FileChannel.open(folder.resolveSibling("lock"), CREATE, WRITE)) {
            turn.lock();
            if (!Files.exists(listing) || !Maven.readClassPath(listing).stream().allMatch(Files::isRegularFile)) {
                Terminal.say("Fetching %s %s", artifact, version);
                Files.writeString(folder.resolve("pom.xml"), POM.formatted(group, artifact, version, classifier));
                Maven.run(folder, folder.resolve("maven.log"), Maven.listClassPath(listing));
            }
            return Maven.readClassPath(listing);
        }
    }
}
