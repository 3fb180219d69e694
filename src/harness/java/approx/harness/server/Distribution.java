package approx.harness.server;

import approx.harness.Terminal;
import approx.harness.ToolException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neo4j.kernel.internal.Version;

/** A release of Neo4j Community as Maven jars, and the JDK that runs it. */
public record Distribution(String version, Path jdk, List<Path> jars) {
    /** Those of Neo4j's own launcher that bear on behaviour or speed. */
    private static final List<String> JVM_OPTIONS = List.of(
            "-XX:+UseG1GC",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:+TrustFinalNonStaticFields",
            "-Dfile.encoding=UTF-8",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/java.util.concurrent=ALL-UNNAMED",
            "--enable-native-access=ALL-UNNAMED");

    /** The release that {@code -DserverVersion} names, by default the one that the plugin is built on. */
    public static Distribution chosen() throws IOException, InterruptedException {
        String version = Terminal.option("serverVersion").orElseGet(Version::getNeo4jVersion);
        Path jdk = Path.of(Terminal.option("serverJdk").orElse(System.getProperty("java.home")));
        if (!Files.isDirectory(jdk.resolve("bin"))) {
            throw new ToolException("-DserverJdk should name a JDK's folder, but " + jdk + " has no bin folder.");
        }
        return new Distribution(version, jdk.toAbsolutePath(), Artifacts.resolve("org.neo4j", "neo4j", version));
    }

    public boolean isVersion5() {
        return version.startsWith("5.");
    }

    public Distribution withBrowser() throws IOException, InterruptedException {
        return with(Artifacts.resolve("org.neo4j.client", "neo4j-browser", "5.24.0"));
    }

    Distribution with(List<Path> more) {
        return new Distribution(
                version, jdk, Stream.concat(jars.stream(), more.stream()).toList());
    }

    /** The command that runs a main class on these jars. */
    public ProcessBuilder java(String heap, String mainClass, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString(), "-Xmx" + heap));
        command.addAll(JVM_OPTIONS);
        command.addAll(Terminal.jvmOptions());
        command.add(mainClass);
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment()
                .put("CLASSPATH", jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        return builder;
    }
}
