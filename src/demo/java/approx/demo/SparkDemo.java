package approx.demo;

import approx.harness.SparkExample;
import approx.harness.Terminal;
import approx.harness.ToolException;
import approx.harness.data.PeopleGraph;
import approx.harness.data.Stores;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.neo4j.io.fs.FileUtils;

/** {@code mvn -q -Pspark}: the Spark job on two servers with copies of one store. See docs/spark.md. */
public final class SparkDemo {
    private static final String TRIANGLES = PeopleGraph.TRIANGLES + " RETURN a.age AS a, b.age AS b, c.age AS c";
    private static final Path ROWS = Path.of("target", "spark", "rows");

    private SparkDemo() {}

    public static void main(String[] arguments) throws Exception {
        Terminal.run(SparkDemo::run);
    }

    private static void run() throws IOException, InterruptedException {
        int nodes = Terminal.number("nodes", 1_000_000, 10, Integer.MAX_VALUE);
        int partitions = Terminal.number("partitions", 8, 1, 10_000);
        Optional<String> query = Terminal.option("query");
        Optional<String> columns = Terminal.option("columns");
        if (query.isPresent() != columns.isPresent()) {
            throw new ToolException("-Dquery and -Dcolumns go together, as in -Dcolumns='name string, age long'.");
        }

        SparkExample job = SparkExample.build();
        Distribution distribution = Distribution.chosen();
        Path store = new Stores(distribution, Path.of("target", "demo-stores")).data(new PeopleGraph(nodes));
        FileUtils.deleteDirectory(ROWS.toAbsolutePath());
        try (Server first = start(distribution, "spark-1", store);
                Server second = start(distribution, "spark-2", store)) {
            Terminal.say("Running %s in %d parts", query.orElse(TRIANGLES), partitions);
            Terminal.say(
                    "%s",
                    job.run(
                            List.of(first.boltUrl(), second.boltUrl()),
                            query.orElse(TRIANGLES),
                            columns.orElse("a long, b long, c long"),
                            partitions,
                            ROWS));
        }
    }

    private static Server start(Distribution distribution, String name, Path store)
            throws IOException, InterruptedException {
        Terminal.say("Starting Neo4j %s on a copy of the store", distribution.version());
        return new Home(distribution, name)
                .copyOf(store)
                .plugin(Artifacts.plugin())
                .start();
    }
}
