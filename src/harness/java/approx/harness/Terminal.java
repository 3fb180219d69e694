package approx.harness;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.neo4j.driver.exceptions.Neo4jException;

/** A tool's options, which are Maven's {@code -Dname=value}, and its output. */
public final class Terminal {
    private static final int LOG_TAIL_LINES = 25;

    private Terminal() {}

    /** The body of a tool. */
    public interface Tool {
        void run() throws Exception;
    }

    /** Runs a tool, and ends the JVM with the bare message if it fails in a foreseen way. */
    public static void run(Tool tool) throws Exception {
        try {
            tool.run();
        } catch (ToolException | Neo4jException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(1);
        }
    }

    public static Optional<String> option(String name) {
        return Optional.ofNullable(System.getProperty(name)).filter(value -> !value.isBlank());
    }

    /** More options for the JVMs that a tool starts. */
    public static List<String> jvmOptions() {
        return option("serverOptions")
                .map(options -> List.of(options.strip().split("\\s+")))
                .orElse(List.of());
    }

    public static boolean flag(String name) {
        return Boolean.getBoolean(name);
    }

    public static int number(String name, int fallback, int least, int most) {
        return option(name).map(text -> parseNumber(name, text, least, most)).orElse(fallback);
    }

    public static int parseNumber(String name, String text, int least, int most) {
        long value = text.matches("[0-9]{1,18}") ? Long.parseLong(text) : -1;
        if (value < least || value > most) {
            throw new ToolException(
                    format("-D%s takes whole numbers from %d to %d, not '%s'.", name, least, most, text));
        }
        return (int) value;
    }

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    public static void say(String pattern, Object... values) {
        System.out.println(format(pattern, values));
    }

    /** A time with about three digits, in the unit that suits it. */
    public static String duration(double millis) {
        if (millis < 0.1) {
            return digits(millis * 1000) + " us";
        }
        return millis < 1000 ? digits(millis) + " ms" : digits(millis / 1000) + " s";
    }

    public static String digits(double value) {
        return format(value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
    }

    /** The end of a child process's log, to explain its failure. */
    public static String tail(Path log) throws IOException {
        List<String> lines = read(log).lines().toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_TAIL_LINES), lines.size()))
                + "\nThe whole log is " + log;
    }

    /** Unlike {@link Files#readString}, this takes a log that ends in half a character. */
    public static String read(Path log) throws IOException {
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    }
}
