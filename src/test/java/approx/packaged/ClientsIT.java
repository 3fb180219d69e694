package approx.packaged;

import static approx.packaged.Fixtures.TRIANGLES;
import static org.assertj.core.api.Assertions.assertThat;

import approx.harness.ChildProcess;
import approx.harness.Terminal;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Record;
import org.neo4j.io.fs.FileUtils;

/** Clients other than the Java driver. Needs npm, and Chromium on the PATH or in $CHROMIUM. */
@Tag("clients")
@Timeout(600)
class ClientsIT {
    private static final Path FOLDER = Path.of("target", "clients").toAbsolutePath();

    private static Distribution distribution;
    private static Server server;
    private static long triangles;

    @BeforeAll
    static void start() throws Exception {
        FileUtils.copyDirectory(Path.of("src/test/resources/clients").toAbsolutePath(), FOLDER);
        run(new ProcessBuilder("npm", "install", "--no-package-lock", "--no-audit", "--no-fund", "--ignore-scripts"));
        distribution = Distribution.chosen();
        server = Fixtures.people(distribution.withBrowser(), "clients").http(0).start();
        triangles = server.number(PeopleGraph.TRIANGLES + " RETURN count(*)", Map.of());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static String run(ProcessBuilder command) throws Exception {
        return ChildProcess.run(
                command.command().get(0), command.directory(FOLDER.toFile()), FOLDER.resolve("client.log"));
    }

    @Test
    void cypherShellRunsAnExample() throws Exception {
        Distribution shell = new Distribution(
                distribution.version(), distribution.jdk(), Artifacts.resolve("org.neo4j", "cypher-shell", "5.26.30"));
        Path script = Files.writeString(FOLDER.resolve("example.cypher"), """
                :param {query: '%s'}
                CALL approx.enumerate($query) YIELD answer RETURN answer LIMIT 3;
                CALL approx.count($query, {relativeError: 0}) YIELD count RETURN count;
                """.formatted(TRIANGLES));
        String output = run(shell.java(
                "256m",
                "org.neo4j.shell.Main",
                List.of("--address", server.boltUrl(), "--format", "plain", "--file", script.toString())));
        assertThat(output.lines().filter(line -> line.contains("a: (:Person {age: ")))
                .hasSize(3);
        assertThat(output.lines()).contains(String.valueOf(triangles));
    }

    @Test
    void theJavaScriptDriverPagesThroughEveryAnswer() throws Exception {
        assertThat(run(new ProcessBuilder("node", "driver.mjs", server.boltUrl(), TRIANGLES)))
                .contains(triangles + " rows, " + triangles + " different");
    }

    @Test
    void browserDrawsMatchesAsAGraphAndGroupsAsATable() throws Exception {
        String call = "CALL approx.enumerate('MATCH (a)-[x:KNOWS]->(b)-[y:KNOWS]->(c:Person)-[w:WORKS_AT]->(d),"
                + " (a)-[z:KNOWS]->(c) RETURN *',\n  0.01, 0.001, {randomSeed: 1})\nYIELD answer WITH answer LIMIT 5 ";
        String statement = call + "RETURN answer";
        // Browser draws every relationship between the nodes of a result.
        Record drawn = server.row(
                call + "UNWIND [answer.a, answer.b, answer.c, answer.d] AS n WITH collect(DISTINCT n) AS nodes"
                        + " UNWIND nodes AS n MATCH (n)-->(m) WHERE m IN nodes RETURN size(nodes), count(*)",
                Map.of());
        String groups =
                "MATCH (p:Person)-[:KNOWS]->(f) RETURN p.age / 20 * 20 AS age, count(*) AS friends ORDER BY age";
        String table = "CALL approx.run('" + groups + "', {randomSeed: 1})\nYIELD answer, lower, upper"
                + " RETURN answer.age AS age, answer.friends AS friends, lower.friends AS atLeast, upper.friends AS atMost";
        long rows = server.number("CALL () { " + groups + " } RETURN count(*)", Map.of());
        Path screenshot = Path.of(Terminal.option("screenshot").orElse("target/browser.png"))
                .toAbsolutePath();
        assertThat(run(new ProcessBuilder(
                        "node",
                        "browser.mjs",
                        server.browserUrl(),
                        server.boltUrl(),
                        statement,
                        table,
                        screenshot.toString())))
                .contains(drawn.get(0) + " nodes, " + drawn.get(1) + " relationships, " + rows + " rows");
    }
}
