package approx.syntax;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A scenario of the openCypher Technology Compatibility Kit, read from its jar. An outline gives one for each example.
 *
 * @param params a Cypher map literal
 * @param invalid whether the kit expects an error
 */
record TckScenario(String name, List<String> setup, String params, String query, boolean invalid) {
    private static final String QUOTES = "\"\"\"";

    /** The scenarios in and below a folder such as {@code clauses/match}. */
    static List<TckScenario> in(String folder) throws IOException, URISyntaxException {
        URL feature = Objects.requireNonNull(TckScenario.class.getResource("/features/clauses/match/Match1.feature"));
        String jar = feature.getPath().substring(0, feature.getPath().indexOf('!'));
        List<TckScenario> scenarios = new ArrayList<>();
        try (FileSystem kit = FileSystems.newFileSystem(Path.of(new URI(jar)));
                Stream<Path> files = Files.walk(kit.getPath("features", folder))) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                String[] blocks = withNamedGraphs(Files.readString(file), kit).split("(?m)^\\s*Scenario", -1);
                List<String> background = read("", List.of(), blocks[0]).get(0).setup();
                for (String block : Arrays.asList(blocks).subList(1, blocks.length)) {
                    scenarios.addAll(read(file.getFileName().toString(), background, block));
                }
            }
        }
        return scenarios;
    }

    private static String withNamedGraphs(String feature, FileSystem kit) throws IOException {
        String text = feature;
        for (String graph : List.of("binary-tree-1", "binary-tree-2")) {
            String script = Files.readString(kit.getPath("graphs", graph, graph + ".cypher"));
            text = text.replace(
                    "Given the " + graph + " graph", String.join("\n", "And having executed:", QUOTES, script, QUOTES));
        }
        return text;
    }

    private static List<TckScenario> read(String file, List<String> background, String block) {
        Iterator<String> lines = block.lines().map(String::strip).iterator();
        String name = file + lines.next();
        List<String> setup = new ArrayList<>(background);
        List<List<String>> params = new ArrayList<>();
        List<List<String>> examples = new ArrayList<>();
        String query = "";
        String step = "";
        while (lines.hasNext()) {
            String line = lines.next();
            if (line.equals(QUOTES) && step.endsWith("having executed:")) {
                setup.add(quoted(lines));
            } else if (line.equals(QUOTES)) {
                // A second one only checks what the first has written.
                String text = quoted(lines);
                query = query.isEmpty() ? text : query;
            } else if (line.startsWith("|") && step.equals("And parameters are:")) {
                params.add(cells(line));
            } else if (line.startsWith("|") && step.equals("Examples:")) {
                examples.add(cells(line));
            } else if (!line.isEmpty() && !line.startsWith("|") && !line.startsWith("#")) {
                step = line;
            }
        }
        String map = params.stream()
                .map(row -> "`" + row.get(0) + "`: " + row.get(1))
                .collect(Collectors.joining(", ", "{", "}"));
        TckScenario scenario = new TckScenario(name, setup, map, query, block.contains("should be raised"));
        return examples.isEmpty()
                ? List.of(scenario)
                : examples.stream()
                        .skip(1)
                        .map(row -> scenario.with(examples.get(0), row))
                        .toList();
    }

    private static String quoted(Iterator<String> lines) {
        List<String> text = new ArrayList<>();
        for (String line = lines.next(); !line.equals(QUOTES); line = lines.next()) {
            text.add(line);
        }
        return String.join("\n", text);
    }

    private static List<String> cells(String row) {
        return Arrays.stream(row.substring(1).split("(?<!\\\\)\\|"))
                .map(cell -> cell.replace("\\|", "|"))
                .map(String::strip)
                .toList();
    }

    private TckScenario with(List<String> placeholders, List<String> values) {
        UnaryOperator<String> fill = text -> {
            String filled = text;
            for (int i = 0; i < placeholders.size(); i++) {
                filled = filled.replace("<" + placeholders.get(i) + ">", values.get(i));
            }
            return filled;
        };
        return new TckScenario(
                name + " " + values, setup.stream().map(fill).toList(), fill.apply(params), fill.apply(query), invalid);
    }
}
