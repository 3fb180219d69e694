package approx.benchmark;

import static approx.benchmark.Scorecard.LARGE;
import static approx.benchmark.Scorecard.MEDIUM;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.benchmark.peer.Tables;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** approx.count on the benchmark graph against Cypher, DuckDB and Kuzu, at every size. */
final class CountSpeed {
    static final String CHART = "count-time.svg";

    private static final double TIMES_DUCKDB = 100;

    /** These ratios are the headline, so the peers may run to their end. */
    private static final Duration PEER_LIMIT = Duration.ofMinutes(5);

    private final Lab lab;
    private final Scorecard card;
    private final Accuracy accuracy;
    private final Report.Table headline;
    private final Chart chart = new Chart();

    private record OnServer(Workload workload, Runs<Count> fine, Runs<Count> standard, PeerTime cypher) {}

    CountSpeed(Lab lab) {
        this.lab = lab;
        card = new Scorecard(lab, "count");
        accuracy = new Accuracy(lab, "count");
        headline = lab.report().headline("count");
    }

    static PeerTime cypher(Lab lab, PeopleGraph graph, Workload workload) throws Exception {
        return lab.cypher(graph, workload.count(), PEER_LIMIT);
    }

    void run() throws Exception {
        for (int size : lab.sizes()) {
            PeopleGraph graph = new PeopleGraph(size);
            Server server = lab.on(graph);
            List<OnServer> measured = new ArrayList<>();
            for (Workload workload : Workload.values()) {
                measured.add(new OnServer(
                        workload,
                        count(server, workload, 0.01),
                        count(server, workload, 0.05),
                        cypher(lab, graph, workload)));
            }
            if (size <= MEDIUM) {
                cypher(lab, graph, Workload.TRIANGLES).agree(server.number("CALL bench.allTriangles()", Map.of()));
            }
            for (OnServer times : measured) {
                compare(graph, size, times);
            }
        }
    }

    private Runs<Count> count(Server server, Workload workload, double relativeError) {
        return lab.stopwatch()
                .measure(
                        "approx.count within " + relativeError + ", " + workload.title,
                        run -> Count.on(
                                server, workload.query(), Map.of("randomSeed", run, "relativeError", relativeError)));
    }

    private void compare(PeopleGraph graph, int size, OnServer times) throws Exception {
        Workload workload = times.workload();
        String title = workload.title;
        Runs<Count> ours = times.standard();
        PeerTime duckDb = lab.duckDb(graph, Tables.PEOPLE, workload.sql, PEER_LIMIT);
        duckDb.count().ifPresent(times.cypher()::agree);

        boolean judged = size == LARGE;
        card.faster(
                new Subject("count against Cypher", title, size, judged),
                ours,
                times.cypher(),
                workload.target(2000, 1000));
        card.faster(new Subject("count against DuckDB", title, size, judged), ours, duckDb, TIMES_DUCKDB);
        card.faster(
                new Subject("count at 1% against Cypher", title, size, judged),
                times.fine(),
                times.cypher(),
                workload.target(25, 10));
        if (size == lab.largest()) {
            PeerTime kuzu = lab.kuzu(graph, Tables.PEOPLE, workload.kuzu(), PeerTimes.limitFor(ours, TIMES_DUCKDB));
            duckDb.count().ifPresent(kuzu::agree);
            duckDb.count().ifPresent(truth -> accuracy.add(graph.name(), title, truth, ours));
            headline.add(
                    graph.name(),
                    "count " + title,
                    ours.toString(),
                    times.cypher().toString(),
                    duckDb.toString(),
                    kuzu.toString());
        }

        plot(title, "Cypher", size, times.cypher());
        plot(title, "DuckDB", size, duckDb);
        plot(title, "approx.count at 1%", size, times.fine());
        plot(title, "approx.count at 5%", size, ours);
        lab.report().write(CHART, chart.svg());
    }

    private void plot(String panel, String series, int size, Timing time) {
        if (!time.isLowerBound()) {
            chart.add(panel, series, size, time.millis());
        }
    }
}
