package approx.benchmark;

import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.ImportFolder;
import approx.harness.data.ImportFolder.KnownCount;
import approx.harness.server.Server;
import java.time.Duration;
import java.util.Map;

/** Counts on real graphs whose true counts are known. */
final class RealData {
    private static final Duration CYPHER_LIMIT = Duration.ofSeconds(15);

    private RealData() {}

    static void run(Lab lab) throws Exception {
        // Many short queries: each gets a part of the usual budget.
        Stopwatch stopwatch = new Stopwatch(lab.stopwatch().budgetMillis() / 3 + 1);
        Report.Table table = lab.report()
                .table("data", "Graph", "Query", "True count", "Median error", "approx.count", "Cypher", "Ratio");
        for (ImportFolder graph : lab.realGraphs()) {
            for (KnownCount known :
                    lab.quick() ? graph.counts().stream().limit(1).toList() : graph.counts()) {
                Server server = lab.on(graph);
                Runs<Count> ours = stopwatch.measure(
                        "approx.count", run -> Count.on(server, known.query(), Map.of("randomSeed", run)));
                PeerTime cypher = lab.cypher(graph, known.query(), CYPHER_LIMIT);
                cypher.agree(known.count());
                double error = ours.median(run -> Math.abs(run.result().estimate() - known.count()));
                table.add(
                        graph.name(),
                        "`" + known.query() + "`",
                        Terminal.format("%,d", known.count()),
                        error == 0 ? "0" : Terminal.format("%.2f%%", 100 * error / known.count()),
                        ours.toString(),
                        cypher.toString(),
                        (cypher.isLowerBound() ? "over " : "") + Scorecard.times(cypher.millis() / ours.millis()));
            }
        }
    }
}
