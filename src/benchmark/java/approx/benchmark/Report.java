package approx.benchmark;

import approx.harness.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Markdown tables, each in a file of its own that is written again with every row, so a broken run loses nothing. */
final class Report {
    private final Path folder;
    private final String setting;
    private final List<Table> tables = new ArrayList<>();

    Report(Path folder, String setting) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.setting = setting;
    }

    Table table(String name, String... header) {
        Table table = new Table(name, List.of(header));
        tables.add(table);
        return table;
    }

    void write(String file, String text) {
        try {
            Files.writeString(folder.resolve(file), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void print() {
        tables.forEach(table -> Terminal.say("%n### %s%n%n%s", table.name, table.markdown()));
        Terminal.say("%s%nThe results are in %s", setting, folder);
    }

    final class Table {
        private final String name;
        private final List<List<String>> rows = new ArrayList<>();

        private Table(String name, List<String> header) {
            this.name = name;
            rows.add(header);
            rows.add(Collections.nCopies(header.size(), "---"));
        }

        void add(String... cells) {
            rows.add(List.of(cells));
            Terminal.say("  > %s", String.join(" | ", cells));
            write(name + ".md", markdown() + "\n" + setting + "\n");
        }

        private String markdown() {
            return rows.stream()
                    .map(row -> row.stream()
                            .map(cell -> cell.replace("|", "\\|"))
                            .collect(Collectors.joining(" | ", "| ", " |\n")))
                    .collect(Collectors.joining());
        }
    }
}
