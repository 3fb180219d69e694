package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.harness.SparkExample;
import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Value;

/** The job in spark-example, on real Spark and two servers with copies of one store. */
@Tag("spark")
@Timeout(240)
class SparkIT {
    /** No two rows are alike, so none can hide a lost one. Each copy puts its own database into an element id. */
    private static final String QUERY = "MATCH (a:Person)-[r:KNOWS]->(b) WHERE a.age < b.age"
            + " RETURN toString(id(r)) AS id, a.age AS younger, b.age / 2.0 AS half";

    private static final String COLUMNS = "id string, younger long, half double";
    private static final int PARTITIONS = 4;

    /** A part has about 15,000 rows of 40 bytes, so by then Spark has written some thousands of them. */
    private static final long HALFWAY_BYTES = 200_000;

    private static SparkExample job;
    private static Server first;
    private static Server second;
    private static List<String> expected;

    @TempDir
    Path scratch;

    @BeforeAll
    static void start() throws Exception {
        job = SparkExample.build();
        first = Fixtures.copyOfPeople(Distribution.chosen(), "spark-1").start();
        second = Fixtures.copyOfPeople(Distribution.chosen(), "spark-2").start();
        expected = first.rows(QUERY, Map.of()).stream()
                .map(row -> row.values().stream().map(Value::asObject).toList().toString())
                .sorted()
                .toList();
    }

    @AfterAll
    static void stop() {
        first.close();
        second.close();
    }

    @Test
    void aTaskThatFailsHalfwayLosesAndRepeatsNoRow() throws Exception {
        try (Relay relay = new Relay(second.boltPort(), HALFWAY_BYTES, Relay::cut)) {
            assertRightDespiteAFailedTask(run(first.boltUrl(), relay.url()));
        }
    }

    @Test
    void theOtherServerTakesOverFromOneThatStops() throws Exception {
        try (Server stopping =
                        Fixtures.copyOfPeople(Distribution.chosen(), "spark-3").start();
                Relay relay = new Relay(stopping.boltPort(), HALFWAY_BYTES, it -> stopping.close())) {
            assertRightDespiteAFailedTask(run(first.boltUrl(), relay.url()));
        }
    }

    @Test
    void aResultThatEndsEarlyWithoutAnErrorIsRetried() throws Exception {
        try (Relay relay = new Relay(second.boltPort(), HALFWAY_BYTES, Relay::feignAnEnd)) {
            String output = run(first.boltUrl(), relay.url());
            assertThat(output).contains("before its last row");
            assertRightDespiteAFailedTask(output);
        }
    }

    @Test
    void serversWithDifferentStoresAreRefused() throws Exception {
        try (Server other = Fixtures.empty(Distribution.chosen(), "spark-other").start()) {
            assertThatThrownBy(() -> run(first.boltUrl(), other.boltUrl())).hasMessageContaining("different stores");
        }
        assertThat(scratch).isEmptyDirectory();
    }

    private String run(String... urls) throws Exception {
        return job.run(List.of(urls), QUERY, COLUMNS, PARTITIONS, scratch.resolve("rows"));
    }

    private void assertRightDespiteAFailedTask(String output) throws SQLException {
        assertThat(output).contains("Lost task");
        assertThat(exportedRows()).hasSameSizeAs(expected).isEqualTo(expected);

        Matcher count = Pattern.compile("Counted (\\d+), between (\\d+) and (\\d+) with confidence (\\S+)")
                .matcher(output);
        assertThat(count.find()).as(output).isTrue();
        // Unseeded. Each part's bound is 3 standard errors or more, so four add up to 6 of the sum's: a miss in 10^8.
        assertThat(expected.size()).isBetween(Integer.valueOf(count.group(2)), Integer.valueOf(count.group(3)));
        assertThat(Double.parseDouble(count.group(3)) - Double.parseDouble(count.group(2)))
                .isLessThan(0.11 * expected.size());
        assertThat(Double.parseDouble(count.group(4))).isGreaterThanOrEqualTo(0.99);
    }

    /** Read by DuckDB, which shares no code with the writer. */
    private List<String> exportedRows() throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        List<String> rows = new ArrayList<>();
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:", settings);
                PreparedStatement select = duckDb.prepareStatement("SELECT id, younger, half FROM read_parquet(?)")) {
            select.setString(1, scratch.resolve("rows") + "/*.parquet");
            try (ResultSet row = select.executeQuery()) {
                while (row.next()) {
                    rows.add(List.of(row.getObject(1), row.getObject(2), row.getObject(3))
                            .toString());
                }
            }
        }
        return rows.stream().sorted().toList();
    }
}
