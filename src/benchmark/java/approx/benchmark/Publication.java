package approx.benchmark;

import approx.harness.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts the latest compact tables into the manual. A comment {@code <!-- tables: a b -->} there names the tables whose
 * rows make up the table below it.
 */
final class Publication {
    private static final Path PAGE = Path.of("docs", "performance.md");
    private static final Pattern PLACE = Pattern.compile("(<!-- tables: ([\\w -]+) -->\n)\n*(?:\\|.*\n)*\n*");
    private static final int HEADER_LINES = 2;

    private Publication() {}

    static void run(Lab lab) throws IOException {
        Path results = lab.report().folder();
        StringBuilder page = new StringBuilder();
        Matcher place = PLACE.matcher(Files.readString(PAGE));
        while (place.find()) {
            List<String> lines = lines(
                    results.resolve(Report.COMPACT), List.of(place.group(2).split(" ", -1)));
            String text = lines.isEmpty() ? place.group() : place.group(1) + "\n" + String.join("\n", lines) + "\n\n";
            place.appendReplacement(page, Matcher.quoteReplacement(text));
        }
        Files.writeString(PAGE, place.appendTail(page));
        if (Files.exists(results.resolve(CountSpeed.CHART))) {
            Files.copy(
                    results.resolve(CountSpeed.CHART),
                    PAGE.resolveSibling(CountSpeed.CHART),
                    StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private static List<String> lines(Path folder, List<String> tables) throws IOException {
        List<String> lines = new ArrayList<>();
        for (String table : tables) {
            Path file = folder.resolve(table + ".md");
            if (Files.exists(file)) {
                List<String> all = Files.readAllLines(file);
                lines.addAll(all.subList(lines.isEmpty() ? 0 : HEADER_LINES, all.size()));
            }
            Terminal.say("  %s: %s", table, Files.exists(file) ? "renewed" : "not measured");
        }
        return lines;
    }
}
