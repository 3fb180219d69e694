package approx.benchmark;

import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.ImportFolder;
import approx.harness.data.ImportFolder.KnownCount;
import approx.harness.server.Server;
import java.util.List;
import java.util.Map;

/** Counts on real graphs whose true counts are known. */
final class RealData {
    private static final double FACTOR = 1.25;
    private static final int TIME_LIMIT_MILLIS = 1000;
    private static final int QUICK_STRIDE = 15;

    private final Lab lab;

    RealData(Lab lab) {
        this.lab = lab;
        if (lab.realGraphs().isEmpty()) {
            Terminal.say("  There are no real graphs. Name a folder of them with -Ddata.");
        }
    }

    void counts() throws Exception {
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
                Runs<Long> cypher = stopwatch.measure("Cypher", run -> server.number(known.query(), Map.of()));
                Scorecard.agree("Cypher's count and the known one", cypher.first(), known.count());
                double error = ours.median(run -> Math.abs(run.result().estimate() - known.count()));
                table.add(
                        graph.name(),
                        "`" + known.query() + "`",
                        Terminal.format("%,d", known.count()),
                        error == 0 ? "0" : Terminal.format("%.2f%%", 100 * error / known.count()),
                        ours.toString(),
                        cypher.toString(),
                        Scorecard.times(cypher.millis() / ours.millis()));
            }
        }
    }

    void patterns() throws Exception {
        Report.Table table = lab.report()
                .table(
                        "patterns",
                        "Graph",
                        "Patterns",
                        "Within 1.25x in 1 s",
                        "Interval holds",
                        "Converged",
                        "Target",
                        "Result");
        for (ImportFolder graph : lab.realGraphs()) {
            List<KnownCount> patterns = graph.patterns();
            int tried = 0;
            int close = 0;
            int held = 0;
            int converged = 0;
            for (int i = 0; i < patterns.size(); i += lab.quick() ? QUICK_STRIDE : 1) {
                KnownCount known = patterns.get(i);
                Count count = Count.on(
                        lab.on(graph), known.query(), Map.of("randomSeed", i, "timeLimitMs", TIME_LIMIT_MILLIS));
                boolean isClose =
                        count.estimate() <= FACTOR * known.count() && known.count() <= FACTOR * count.estimate();
                if (!isClose || !count.holds(known.count())) {
                    Terminal.say("  pattern %d has %,d matches: %s", i + 1, known.count(), count);
                }
                close += isClose ? 1 : 0;
                held += count.holds(known.count()) ? 1 : 0;
                converged += count.converged() ? 1 : 0;
                if (++tried % 25 == 0) {
                    Terminal.say("  %d patterns of %s", tried, graph.name());
                }
            }
            if (tried > 0) {
                table.add(
                        graph.name(),
                        String.valueOf(tried),
                        Terminal.format("%d (%.1f%%)", close, 100.0 * close / tried),
                        String.valueOf(held),
                        String.valueOf(converged),
                        "at least 95%",
                        100 * close >= 95 * tried ? "pass" : "**miss**");
            }
        }
    }
}
