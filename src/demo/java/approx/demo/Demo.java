package approx.demo;

import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.GraphSource;
import approx.harness.data.ImportFolder;
import approx.harness.data.PeopleGraph;
import approx.harness.data.Stores;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** {@code mvn -q -Pdemo}. Its options are listed in docs/development.md. */
public final class Demo {
    private static final int LAST_PORT = 65_535;
    private static final int LARGE_GRAPH = 2_000_000;

    /** Needs no label or type, so it suits any graph. */
    private static final String ANY_TRIANGLES = "MATCH (a)--(b)--(c)--(a) RETURN a, b, c";

    private static final String PEOPLE_GROUPS = "MATCH (a:Person)-[:KNOWS]->()-[:KNOWS]->(c)"
            + " RETURN a.age / 20 * 20 AS band, count(*) AS reach, round(avg(c.age), 1) AS age ORDER BY band";
    private static final String ANY_GROUPS =
            "MATCH ()-[r]->()-->() RETURN type(r) AS type, count(*) AS paths ORDER BY paths DESC LIMIT 5";

    private Demo() {}

    public static void main(String[] arguments) throws Exception {
        Terminal.run(Demo::run);
    }

    private static void run() throws IOException, InterruptedException {
        int boltPort = Home.freePort(Terminal.number("boltPort", 7687, 0, LAST_PORT), "boltPort");
        int httpPort = Home.freePort(Terminal.number("httpPort", 7474, 0, LAST_PORT), "httpPort");
        if (boltPort == httpPort) {
            throw new ToolException("-DboltPort and -DhttpPort must differ.");
        }
        int nodes = Terminal.number("nodes", 1_000_000, 10, Integer.MAX_VALUE);
        Optional<String> folder = Terminal.option("data");
        GraphSource source = folder.isPresent() ? ImportFolder.of(Path.of(folder.get())) : new PeopleGraph(nodes);
        String query = Terminal.option("query")
                .orElse(folder.isPresent() ? ANY_TRIANGLES : PeopleGraph.TRIANGLES + " RETURN a, b, c");

        Distribution distribution = Distribution.chosen();
        Home home = new Home(distribution.withBrowser(), "demo-" + boltPort)
                .data(new Stores(distribution, Path.of("target", "demo-stores")).data(source))
                .heap(Terminal.option("heap").orElse(nodes > LARGE_GRAPH ? "12g" : "3g"))
                .set("server.memory.pagecache.size", nodes > LARGE_GRAPH ? "3g" : "1g")
                .plugin(Artifacts.plugin())
                .bolt(boltPort)
                .http(httpPort);
        Terminal.say("Starting Neo4j %s with %s", distribution.version(), Artifacts.plugin());
        try (Server server = home.start()) {
            new Tour(server, query).show(folder.isPresent() ? ANY_GROUPS : PEOPLE_GROUPS);
            if (!Terminal.flag("exit")) {
                Terminal.say(
                        "%nBrowser  %s?dbms=%s&preselectAuthMethod=NO_AUTH", server.browserUrl(), server.boltUrl());
                Terminal.say("Bolt     %s (no password)", server.boltUrl());
                Terminal.say("Try the files in cypher-examples. Ctrl-C stops the server.");
                server.awaitEnd();
            }
        }
    }
}
