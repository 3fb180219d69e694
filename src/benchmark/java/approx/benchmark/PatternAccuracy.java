package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.data.ImportFolder;
import approx.harness.data.ImportFolder.KnownCount;
import approx.harness.server.Server;
import java.util.List;
import java.util.Map;

/** How many labelled patterns with known counts are estimated within a factor of 1.25. */
final class PatternAccuracy {
    private static final double FACTOR = 1.25;
    private static final int LEAST_PERCENT = 95;
    private static final int QUICK_STRIDE = 15;

    /** @param meanMillis the target for the mean time */
    record Suite(String name, String file, double relativeError, int timeLimitMillis, int meanMillis) {
        static final Suite SMALL = new Suite("patterns", "patterns.jsonl", 0.05, 1000, 1000);
        static final Suite LARGE = new Suite("large-patterns", "large-patterns.jsonl", 0.2, 2000, 300);
    }

    private final Lab lab;
    private final Suite suite;
    private final Report.Table table;

    PatternAccuracy(Lab lab, Suite suite) {
        this.lab = lab;
        this.suite = suite;
        table = lab.report()
                .table(
                        suite.name(),
                        "Graph",
                        "Patterns",
                        "`relativeError`",
                        "Time limit",
                        "Within 1.25x",
                        "Interval holds",
                        "Converged",
                        "Mean time",
                        "Target",
                        "Result");
    }

    void run() throws Exception {
        for (ImportFolder graph : lab.realGraphs()) {
            List<KnownCount> patterns = graph.patterns(suite.file());
            if (!patterns.isEmpty()) {
                measure(graph.name(), lab.on(graph), patterns);
            }
        }
    }

    private void measure(String graph, Server server, List<KnownCount> patterns) {
        int tried = 0;
        int close = 0;
        int held = 0;
        int converged = 0;
        long start = System.nanoTime();
        for (int i = 0; i < patterns.size(); i += lab.quick() ? QUICK_STRIDE : 1) {
            KnownCount known = patterns.get(i);
            Count count = Count.on(
                    server,
                    known.query(),
                    Map.of(
                            "randomSeed",
                            i,
                            "relativeError",
                            suite.relativeError(),
                            "timeLimitMs",
                            suite.timeLimitMillis()));
            boolean isClose = count.estimate() <= FACTOR * known.count() && known.count() <= FACTOR * count.estimate();
            if (!isClose || !count.holds(known.count())) {
                Terminal.say("  pattern %d has %,d matches: %s", i + 1, known.count(), count);
            }
            close += isClose ? 1 : 0;
            held += count.holds(known.count()) ? 1 : 0;
            converged += count.converged() ? 1 : 0;
            if (++tried % 25 == 0) {
                Terminal.say("  %d patterns of %s", tried, graph);
            }
        }
        double meanMillis = Stopwatch.millisSince(start) / tried;
        table.add(
                graph,
                String.valueOf(tried),
                String.valueOf(suite.relativeError()),
                Terminal.duration(suite.timeLimitMillis()),
                Terminal.format("%d (%.1f%%)", close, 100.0 * close / tried),
                String.valueOf(held),
                String.valueOf(converged),
                Terminal.duration(meanMillis),
                LEAST_PERCENT + "%, in " + Terminal.duration(suite.meanMillis()) + " on average",
                Scorecard.result(100 * close >= LEAST_PERCENT * tried && meanMillis <= suite.meanMillis()));
    }
}
