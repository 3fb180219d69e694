package approx.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The job in spark-example, built by its own pom and run in a JVM of its own. */
public final class SparkExample {
    private static final Path PROJECT = Path.of("spark-example").toAbsolutePath();
    private static final Path WORK = Path.of("target", "spark").toAbsolutePath();

    /** As spark-submit opens them. */
    private static final List<String> OPENED_PACKAGES = List.of("""
            java.io java.lang java.lang.invoke java.lang.reflect java.net java.nio java.util java.util.concurrent
            java.util.concurrent.atomic jdk.internal.ref sun.nio.ch sun.nio.cs sun.security.action sun.util.calendar""".split("\\s+"));

    private final String classPath;

    private SparkExample(String classPath) {
        this.classPath = classPath;
    }

    public static SparkExample build() throws IOException, InterruptedException {
        Terminal.say("Building %s", PROJECT.getFileName());
        Path listing = Files.createDirectories(WORK).resolve("class-path.txt");
        Maven.run(
                PROJECT,
                WORK.resolve("maven.log"),
                Stream.concat(Stream.of("compile"), Maven.listClassPath(listing).stream())
                        .toList());
        return new SparkExample(PROJECT.resolve("target/classes")
                + File.pathSeparator
                + Files.readString(listing).strip());
    }

    /** Runs the job to its end, and gives its output. */
    public String run(List<String> urls, String query, String columns, int partitions, Path folder)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx1g"));
        command.addAll(Terminal.jvmOptions());
        OPENED_PACKAGES.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        command.addAll(List.of(
                "approx.spark.ExportJob",
                String.join(",", urls),
                query,
                columns,
                String.valueOf(partitions),
                folder.toAbsolutePath().toString()));
        ProcessBuilder job = new ProcessBuilder(command).directory(WORK.toFile());
        job.environment().put("CLASSPATH", classPath);
        job.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        job.environment().put("SPARK_LOCAL_HOSTNAME", "localhost");
        // These servers take no password, and must not be sent one that is meant for others.
        job.environment().remove("NEO4J_PASSWORD");
        return ChildProcess.run("The Spark job", job, WORK.resolve("job.log"));
    }
}
