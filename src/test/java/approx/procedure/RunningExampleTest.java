package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The paper's Examples 5.2, 5.3 and 7.5, from the example file, on a real database. */
@Tag("slow")
class RunningExampleTest {
    static final Path FILE = Path.of("cypher-examples", "08-running-example.cypher");

    private static final String QUERY =
            "q(x, y) := sph($t1, x, y) or (sph($t2, x, y) and not exists z, w: sph($t1, z, w))";
    private static final String PAIRS = "MATCH (x {place: 0})-->(y {place: 1}) ";

    private static List<String> statements() throws IOException {
        String text = Files.readString(FILE);
        return Stream.of(text.split(";\\R"))
                .filter(statement -> !statement.isBlank())
                .toList();
    }

    private static Map<String, Object> group(long shape, boolean certain, long pairs) {
        return Map.of("shape", shape, "certain", certain, "pairs", pairs);
    }

    @Test
    void pairsOfTheSecondTypeComeOnlyWhileTheFirstIsRare() throws IOException {
        List<String> statements = statements();
        assertThat(statements).hasSize(4);
        try (TestDatabase database = new TestDatabase()) {
            database.run(statements.get(0));
            Map<String, Object> types = Map.of("t1", typeOf(database, 1), "t2", typeOf(database, 2));
            Map<String, Object> call = Map.of("query", QUERY, "config", Map.of("params", types, "randomSeed", 1));

            assertThat(database.run(statements.get(1)))
                    .hasSize(2)
                    .contains(group(1, true, 1))
                    .anyMatch(row ->
                            row.get("shape").equals(2L) && row.get("certain").equals(false));
            assertThat(members(database, call))
                    .containsExactlyInAnyOrder(
                            List.of(1L, true, true), List.of(2L, true, false), List.of(3L, false, true));
            assertCount(database, call, 1, 30_001, true);

            database.run(statements.get(2));
            assertThat(database.run(statements.get(3))).containsExactly(group(1, true, 10_001));
            assertThat(members(database, call))
                    .containsExactlyInAnyOrder(
                            List.of(1L, true, true), List.of(2L, false, true), List.of(3L, false, true));
            assertCount(database, call, 10_001, 10_001, false);
        }
    }

    private static Object typeOf(TestDatabase database, int shape) {
        String cypher =
                PAIRS + "WHERE x.shape = $shape RETURN approx.typeOf([x, y], 2, {directed: false}) AS type LIMIT 1";
        return database.row(cypher, Map.of("shape", shape)).get("type");
    }

    /** The distinct triples of shape, member and certain, over all centre pairs. */
    private static List<Object> members(TestDatabase database, Map<String, Object> call) {
        String cypher = PAIRS + "CALL approx.member($query, [x, y], $config) YIELD member, certain"
                + " RETURN DISTINCT [x.shape, member, certain] AS outcome";
        return database.run(cypher, call).stream()
                .<Object>map(row -> row.get("outcome"))
                .toList();
    }

    private static void assertCount(
            TestDatabase database, Map<String, Object> call, double answers, double withCloseAnswers, boolean assumed) {
        Map<String, Object> count = database.row("CALL approx.count($query, $config)", call);
        assertThat((Double) count.get("upper")).isGreaterThanOrEqualTo(answers);
        assertThat((Double) count.get("lower")).isLessThanOrEqualTo(withCloseAnswers);
        assertThat(count).containsEntry("assumed", assumed).containsEntry("converged", true);
    }
}
