package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the files that users paste, in order, and checks what their comments claim. The running example has a test of its own. */
@Tag("slow")
class ExamplesTest {
    private final Map<String, List<List<Map<String, Object>>>> results = new HashMap<>();

    private Map<String, Object> firstRow(String file, int statement) {
        return results.get(file).get(statement).get(0);
    }

    @Test
    void everyExampleRunsAndShowsWhatItSays() throws IOException {
        TestDatabase database = TestDatabase.empty();
        try (Stream<Path> files = Files.list(Path.of("cypher-examples"))) {
            for (Path file : files.filter(it -> !it.equals(RunningExampleTest.FILE))
                    .sorted()
                    .toList()) {
                List<List<Map<String, Object>>> ofFile = new ArrayList<>();
                for (String statement : Files.readString(file)
                        .replaceAll("(?m)^//.*$", "")
                        .strip()
                        .split(";\\s*")) {
                    ofFile.add(database.run(statement));
                    assertThat(!ofFile.get(ofFile.size() - 1).isEmpty() || statement.matches("(?s).*(CREATE|DELETE).*"))
                            .as("%s gives rows", statement)
                            .isTrue();
                }
                results.put(file.getFileName().toString().substring(0, 2), ofFile);
            }
        }
        assertThat(results).hasSize(8);
        assertThat(results.get("09").get(5)).hasSize(10);
        assertThat(firstRow("01", 4)).containsEntry("member", true);
        assertThat(firstRow("01", 5).get("warnings")).asString().contains("Did you mean Member?");
        assertThat(results.get("02").get(0)).hasSize(5);
        assertThat(firstRow("03", 1)).containsEntry("count", 20_000L * 20_000 - 2 * 60_000);
        assertThat(new ArrayList<Object>((List<?>) firstRow("04", 1).get("secondPage")))
                .hasSize(5)
                .doesNotContainAnyElementsOf((List<?>) firstRow("04", 1).get("firstPage"));
        assertThat(results.get("04").get(2).stream()
                        .mapToLong(part -> (long) part.get("rows"))
                        .sum())
                .isEqualTo(60_000);
        assertThat(results.get("05"))
                .extracting(rows -> rows.get(0).get("holds"))
                .containsExactly(true, false, true);
        assertThat(firstRow("07", 1)).containsEntry("largestSeen", 10_000L);
        assertThat((double) firstRow("07", 2).get("estimate"))
                .isGreaterThan(100 * (double) firstRow("07", 3).get("upper"));
        assertThat(firstRow("07", 3)).containsEntry("proved", true);
    }
}
