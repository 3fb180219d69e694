package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.PeopleGraph;
import approx.harness.data.RunningExampleGraph;
import approx.harness.server.Server;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.neo4j.driver.Record;

/** The wait for the first row and between rows, on the largest graph against the smallest. */
final class StreamDelay {
    private static final String PAIRS = "MATCH (p:Person), (c:Company) WHERE NOT (p)--(c) RETURN p, c";
    private static final String ENUMERATE =
            "CALL approx.enumerate($query, 0.01, 0.001, $config) YIELD answer RETURN answer";
    private static final int ROWS = 500;
    private static final double READS_TOLERANCE = 0.2;

    private final Lab lab;
    private final Stopwatch stopwatch;

    private record Delays(Runs<Record> nanos, Runs<Record> reads) {}

    StreamDelay(Lab lab) {
        this.lab = lab;
        // Many short streams: each gets a part of the usual budget.
        stopwatch = new Stopwatch(lab.stopwatch().budgetMillis() / 2 + 1);
    }

    void run() throws Exception {
        Map<String, Delays> small = measure(lab.smallest());
        Map<String, Delays> large = measure(lab.largest());
        Scorecard card = new Scorecard(lab, "delay");
        Report.Table summary = lab.report()
                .table("delay-summary", "Query", "First row", "Its reads", "99th percentile of the gaps", "Its reads");
        large.forEach((title, delays) -> {
            Delays onSmall = Objects.requireNonNull(small.get(title));
            summary.add(
                    title,
                    time(onSmall, "first") + " / " + time(delays, "first"),
                    reads(onSmall, "first") + " / " + reads(delays, "first"),
                    time(onSmall, "p99") + " / " + time(delays, "p99"),
                    reads(onSmall, "p99") + " / " + reads(delays, "p99"));
            compare(card, title, "first", "first row", delays, onSmall);
            compare(card, title, "p99", "p99 gap", delays, onSmall);
        });
    }

    private void compare(Scorecard card, String title, String column, String measure, Delays large, Delays small) {
        boolean judged = lab.smallest() == Scorecard.SMALL && lab.largest() == Scorecard.LARGE;
        String against = Terminal.format(" against %,d nodes", lab.smallest());
        card.within(
                new Subject(measure + against, title, lab.largest(), judged),
                median(large.nanos(), column) / 1e6,
                median(small.nanos(), column) / 1e6,
                3);
        double reads = median(large.reads(), column);
        double readsOnSmall = median(small.reads(), column);
        card.add(
                new Subject("reads, " + measure + against, title, lab.largest(), judged),
                Terminal.format("%,.0f", reads),
                Terminal.format("%,.0f", readsOnSmall),
                Scorecard.times(reads / readsOnSmall),
                "within 20%",
                Math.abs(reads - readsOnSmall) <= READS_TOLERANCE * readsOnSmall);
    }

    private static String time(Delays delays, String column) {
        return Terminal.duration(median(delays.nanos(), column) / 1e6);
    }

    private static String reads(Delays delays, String column) {
        return Terminal.format("%,.0f", median(delays.reads(), column));
    }

    private static double median(Runs<Record> runs, String column) {
        return runs.median(run -> run.result().get(column).asLong());
    }

    /** Each size has a fresh server, so that neither runs better compiled code. */
    private Map<String, Delays> measure(int size) throws Exception {
        Map<String, Delays> delays = new LinkedHashMap<>();
        lab.close();
        Server people = lab.on(new PeopleGraph(size));
        for (Workload workload : Workload.values()) {
            delays.put(workload.title, measure(people, workload.title, workload.query(), Map.of()));
        }
        delays.put("non-adjacent pairs", measure(people, "non-adjacent pairs", PAIRS, Map.of()));
        Server copies = lab.on(new RunningExampleGraph(size));
        delays.put(
                "running example",
                measure(copies, "running example", RunningExampleGraph.QUERY, RunningExampleGraph.parameters(copies)));
        return delays;
    }

    /** Every run has a new seed, so no verdict comes from a cache and the first row pays for the preprocessing. */
    private Delays measure(Server server, String title, String query, Map<String, Object> params) {
        IntFunction<Map<String, ?>> parameters = run -> Map.of(
                "statement", ENUMERATE,
                "query", query,
                "config", Map.of("randomSeed", run, "params", params, "onSparse", "stop"),
                "rows", ROWS);
        Runs<Record> nanos = stopwatch.measure(
                "time, " + title,
                run -> server.row(
                        "CALL bench.delay($statement, {query: $query, config: $config}, $rows)",
                        parameters.apply(run)));
        Runs<Record> reads = stopwatch.measure(
                "reads, " + title,
                run -> server.row("CALL bench.delayInReads($query, $config, $rows)", parameters.apply(run)));
        Scorecard.agree("The rows asked for and given of " + title, (double) ROWS, median(nanos, "rows"));
        return new Delays(nanos, reads);
    }
}
