package approx.benchmark;

import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;

/** How near the timed counts came to the truth. */
final class Accuracy {
    private final Report.Table table;

    Accuracy(Lab lab, String section) {
        table = lab.report()
                .table(
                        section + "-accuracy",
                        "Graph",
                        "Query",
                        "True count",
                        "Median error",
                        "Intervals that hold it",
                        "With a warning",
                        "Median probes");
    }

    void add(String graph, String query, long truth, Runs<Count> runs) {
        table.add(
                graph,
                query,
                Terminal.format("%,d", truth),
                Terminal.format(
                        "%.2f%%", 100 * runs.median(run -> Math.abs(run.result().estimate() / truth - 1))),
                runs.all().stream().filter(run -> run.result().holds(truth)).count() + " of "
                        + runs.all().size(),
                String.valueOf(
                        runs.all().stream().filter(run -> run.result().warns()).count()),
                Terminal.format(
                        "%,.0f", runs.median(run -> (double) run.result().probes())));
    }
}
