package approx.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the Maven that runs us, with its settings and repository, on another project. */
public final class Maven {
    private Maven() {}

    public static void run(Path project, Path log, List<String> arguments) throws IOException, InterruptedException {
        String mvn = File.separatorChar == '\\' ? "mvn.cmd" : "mvn";
        List<String> command = new ArrayList<>(List.of(
                Terminal.option("maven.home")
                        .map(home -> Path.of(home, "bin", mvn).toString())
                        .orElse(mvn),
                "--batch-mode"));
        Terminal.option("maven.repo.local")
                .ifPresent(path ->
                        command.add("-Dmaven.repo.local=" + Path.of(path).toAbsolutePath()));
        Terminal.option("maven.settings")
                .map(path -> Path.of(path).toAbsolutePath())
                .filter(Files::exists)
                .ifPresent(path -> command.addAll(List.of("--settings", path.toString())));
        command.addAll(arguments);
        ChildProcess.run("Maven", new ProcessBuilder(command).directory(project.toFile()), log);
    }

    /** The arguments that have Maven write the jars that a project needs to run into a file. */
    public static List<String> listClassPath(Path listing) {
        return List.of(
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
                "-DincludeScope=runtime",
                "-Dmdep.outputFile=" + listing.toAbsolutePath());
    }

    public static List<Path> readClassPath(Path listing) throws IOException {
        return Arrays.stream(Files.readString(listing).strip().split(File.pathSeparator))
                .map(Path::of)
                .toList();
    }
}
