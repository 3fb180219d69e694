package approx.harness.data;

import approx.harness.ToolException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A folder with {@code nodes*.csv} and {@code rel*.csv} files, gzipped or not, each with its header. */
public record ImportFolder(Path folder, List<Path> nodes, List<Path> relationships) implements GraphSource {
    /** A query and its true count. */
    public record KnownCount(String query, long count) {}

    public static ImportFolder of(Path folder) throws IOException {
        Path absolute = folder.toAbsolutePath().normalize();
        if (!Files.isDirectory(absolute)) {
            throw new ToolException("There is no folder " + absolute + ".");
        }
        return new ImportFolder(absolute, find(absolute, "nodes"), find(absolute, "rel"));
    }

    private static List<Path> find(Path folder, String prefix) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            List<Path> found = all.filter(file -> file.getFileName().toString().matches(prefix + ".*\\.csv(\\.gz)?"))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new ToolException(folder + " has no " + prefix + "*.csv or " + prefix + "*.csv.gz. It should hold"
                        + " neo4j-admin import files with headers, such as nodes.csv and rels.csv.");
            }
            return found;
        }
    }

    @Override
    public String name() {
        return folder.getFileName().toString();
    }

    @Override
    public String fingerprint() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path file : Stream.concat(nodes.stream(), relationships.stream()).toList()) {
            text.append(file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file) + "\n");
        }
        return text.toString();
    }

    @Override
    public ImportFolder files(Path scratch) {
        return this;
    }

    /** The queries of counts.jsonl, if the folder has one. */
    public List<KnownCount> counts() throws IOException {
        return lines("counts.jsonl").stream()
                .map(line -> new KnownCount(
                        line.path("query").asText(), line.path("count").asLong()))
                .toList();
    }

    /** The labelled, undirected patterns of a file as queries for their injective matches. */
    public List<KnownCount> patterns(String file) throws IOException {
        return lines(file).stream()
                .map(line ->
                        new KnownCount(patternQuery(line), line.path("count").asLong()))
                .toList();
    }

    private static String patternQuery(JsonNode pattern) {
        JsonNode labels = pattern.path("labels");
        List<String> parts = new ArrayList<>();
        List<String> different = new ArrayList<>();
        for (int node = 0; node < labels.size(); node++) {
            parts.add("(n" + node + ":`" + labels.get(node).asText().replace("`", "``") + "`)");
            for (int earlier = 0; earlier < node; earlier++) {
                if (labels.get(earlier).equals(labels.get(node))) {
                    different.add("n" + earlier + " <> n" + node);
                }
            }
        }
        pattern.path("edges")
                .forEach(edge -> parts.add(
                        "(n" + edge.get(0).asInt() + ")--(n" + edge.get(1).asInt() + ")"));
        return "MATCH " + String.join(", ", parts)
                + (different.isEmpty() ? "" : " WHERE " + String.join(" AND ", different))
                + " RETURN count(*)";
    }

    private List<JsonNode> lines(String name) throws IOException {
        if (!Files.exists(folder.resolve(name))) {
            return List.of();
        }
        try (MappingIterator<JsonNode> lines = new ObjectMapper()
                .readerFor(JsonNode.class)
                .readValues(folder.resolve(name).toFile())) {
            return lines.readAll();
        }
    }
}
