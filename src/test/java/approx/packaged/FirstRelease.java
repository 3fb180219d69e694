package approx.packaged;

import approx.harness.ChildProcess;
import approx.harness.Maven;
import approx.harness.Terminal;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.neo4j.io.fs.FileUtils;

/** The jar of version 1.0.0, built from git's history. */
final class FirstRelease {
    private static final String COMMIT = "c74cd45";
    private static final Path FOLDER = Path.of("target", "first-release").toAbsolutePath();

    private FirstRelease() {}

    static Path jar() throws IOException, InterruptedException {
        Path jar = FOLDER.resolve("plugins/approx-1.0.0.jar");
        if (!Files.exists(jar)) {
            Terminal.say("Building the jar of commit %s", COMMIT);
            FileUtils.deleteDirectory(FOLDER);
            Path archive = Files.createDirectories(FOLDER).resolve("source.zip");
            ChildProcess.run(
                    "git archive",
                    new ProcessBuilder("git", "archive", "--output=" + archive, COMMIT, "pom.xml", "src/main"),
                    FOLDER.resolve("git.log"));
            unpack(archive);
            Maven.run(FOLDER, FOLDER.resolve("maven.log"), List.of("package", "-Dmaven.test.skip"));
        }
        return jar;
    }

    private static void unpack(Path archive) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(archive);
                Stream<Path> entries = Files.walk(zip.getPath(""))) {
            for (Path entry : entries.filter(Files::isRegularFile).toList()) {
                Path file = FOLDER.resolve(entry.toString());
                Files.createDirectories(file.getParent());
                Files.copy(entry, file);
            }
        }
    }
}
