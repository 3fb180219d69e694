package approx.benchmark;

import static approx.benchmark.Scorecard.LARGE;
import static approx.benchmark.Scorecard.MEDIUM;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.EnumMap;
import java.util.Map;

/** approx.count against Cypher and DuckDB, at every size. */
final class CountSpeed {
    private final Lab lab;
    private final Stopwatch stopwatch;
    private final Scorecard card;
    private final Report.Table accuracy;
    private final Chart chart = new Chart();

    CountSpeed(Lab lab) {
        this.lab = lab;
        stopwatch = lab.stopwatch();
        card = new Scorecard(lab, "count");
        accuracy = lab.report()
                .table(
                        "count-accuracy",
                        "Query",
                        "Nodes",
                        "True count",
                        "Median error",
                        "Intervals that hold it",
                        "Median probes");
    }

    void run() throws Exception {
        for (int size : lab.sizes()) {
            // DuckDB goes first, with no server beside it to take its memory.
            lab.close();
            Map<Workload, Runs<Long>> sql = new EnumMap<>(Workload.class);
            try (DuckDb duckDb = lab.duckDb(size)) {
                for (Workload workload : Workload.values()) {
                    sql.put(workload, stopwatch.measure("DuckDB, " + workload.title, run -> duckDb.count(workload)));
                }
            }
            Server server = lab.on(new PeopleGraph(size));
            if (size <= MEDIUM) {
                long byLoop = server.number("CALL bench.allTriangles()", Map.of());
                Scorecard.agree(
                        "The triangles of the loop and of DuckDB",
                        byLoop,
                        sql.get(Workload.TRIANGLES).first());
            }
            for (Workload workload : Workload.values()) {
                compare(server, size, workload, sql.get(workload));
            }
        }
    }

    private void compare(Server server, int size, Workload workload, Runs<Long> sql) {
        String title = workload.title;
        Runs<Count> fine = stopwatch.measure(
                "approx.count at 1%, " + title,
                run -> Count.on(server, workload.query(), Map.of("randomSeed", run, "relativeError", 0.01)));
        Runs<Count> standard = stopwatch.measure(
                "approx.count, " + title, run -> Count.on(server, workload.query(), Map.of("randomSeed", run)));
        Runs<Long> cypher = stopwatch.measure(
                "Cypher, " + title, run -> server.number(workload.match + " RETURN count(*)", Map.of()));
        long truth = cypher.first();
        Scorecard.agree("Cypher's and DuckDB's counts of " + title, truth, sql.first());

        card.faster(
                new Subject("count against Cypher", title, size, size == LARGE || size == MEDIUM),
                standard,
                cypher,
                workload.target(500, 200) * size / LARGE);
        card.faster(
                new Subject("count against DuckDB", title, size, size == LARGE),
                standard,
                sql,
                workload.target(40, 20));
        card.faster(
                new Subject("count at 1% against Cypher", title, size, size == LARGE),
                fine,
                cypher,
                workload.target(25, 10));
        accuracy.add(
                title,
                Terminal.format("%,d", size),
                Terminal.format("%,d", truth),
                Terminal.format(
                        "%.2f%%",
                        100 * standard.median(run -> Math.abs(run.result().estimate() / truth - 1))),
                standard.all().stream().filter(run -> run.result().holds(truth)).count() + " of "
                        + standard.all().size(),
                Terminal.format("%,.0f", standard.median(run -> run.result().probes())));

        chart.add(title, "Cypher", size, cypher.millis());
        chart.add(title, "DuckDB", size, sql.millis());
        chart.add(title, "approx.count at 1%", size, fine.millis());
        chart.add(title, "approx.count at 5%", size, standard.millis());
        lab.report().write("count-time.svg", chart.svg());
    }
}
