package approx.benchmark;

import approx.harness.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Markdown tables, each in a file of its own that is written again with every row, so a broken run loses nothing. Each
 * has a compact twin for the manual, without the targets.
 */
final class Report {
    static final String COMPACT = "compact";

    private static final Set<String> JUDGING = Set.of("Target", "Result");

    private final Path folder;
    private final String setting;
    private final List<Table> tables = new ArrayList<>();

    Report(Path folder, String setting) throws IOException {
        Files.createDirectories(folder.resolve(COMPACT));
        this.folder = folder;
        this.setting = setting;
    }

    Path folder() {
        return folder;
    }

    Table table(String name, String... header) {
        Table table = new Table(name, List.of(header));
        tables.add(table);
        return table;
    }

    /** A section's rows of the table that opens the manual's page. */
    Table headline(String section) {
        return table("headline-" + section, "Graph", "Work", "approx", "Cypher", "DuckDB", "Kuzu");
    }

    void write(String file, String text) {
        try {
            Files.writeString(folder.resolve(file), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void print() {
        for (Table table : tables) {
            if (!table.rows.isEmpty()) {
                Terminal.say("%n### %s%n%n%s", table.name, markdown(table.header, table.rows));
            }
        }
        Terminal.say("%s%nThe results are in %s", setting, folder);
    }

    private static String markdown(List<String> header, List<List<String>> rows) {
        List<List<String>> lines = new ArrayList<>(List.of(header, Collections.nCopies(header.size(), "---")));
        lines.addAll(rows);
        return lines.stream()
                .map(row -> row.stream()
                        .map(cell -> cell.replace("|", "\\|"))
                        .collect(Collectors.joining(" | ", "| ", " |\n")))
                .collect(Collectors.joining());
    }

    final class Table {
        private final String name;
        private final List<String> header;
        private final List<List<String>> rows = new ArrayList<>();

        private Table(String name, List<String> header) {
            this.name = name;
            this.header = header;
        }

        void add(String... cells) {
            rows.add(List.of(cells));
            Terminal.say("  > %s", String.join(" | ", cells));
            write(name + ".md", markdown(header, rows) + "\n" + setting + "\n");
            write(
                    COMPACT + "/" + name + ".md",
                    markdown(
                            withoutJudging(header),
                            rows.stream().map(this::withoutJudging).toList()));
        }

        private List<String> withoutJudging(List<String> row) {
            return IntStream.range(0, row.size())
                    .filter(column -> !JUDGING.contains(header.get(column)))
                    .mapToObj(row::get)
                    .toList();
        }
    }
}
