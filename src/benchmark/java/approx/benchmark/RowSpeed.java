package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.Map;

/** approx.sample and whole streams against Cypher. */
final class RowSpeed {
    private static final int SAMPLE = 100;
    private static final double SAMPLE_TIMES_CYPHER = 1000;

    private final Lab lab;
    private final Stopwatch stopwatch;

    RowSpeed(Lab lab) {
        this.lab = lab;
        stopwatch = lab.stopwatch();
    }

    void samples() throws Exception {
        int size = lab.largest();
        PeopleGraph graph = new PeopleGraph(size);
        Scorecard card = new Scorecard(lab, "sample");
        Report.Table headline = lab.report().headline("sample");
        for (Workload workload : Workload.values()) {
            Runs<Integer> ours = sample(stopwatch, lab.on(graph), workload);
            PeerTime cypher = lab.cypher(
                    graph,
                    workload.match + " WITH * ORDER BY rand() LIMIT " + SAMPLE + " RETURN count(*)",
                    PeerTimes.limitFor(ours, SAMPLE_TIMES_CYPHER));
            cypher.agree(ours.first());
            card.faster(
                    new Subject("sample of 100 against ORDER BY rand()", workload.title, size, size == Scorecard.LARGE),
                    ours,
                    cypher,
                    SAMPLE_TIMES_CYPHER);
            headline.add(graph.name(), "sample 100: " + workload.title, ours.toString(), cypher.toString(), "", "");
        }
    }

    /** Each run gives the number of its rows. */
    static Runs<Integer> sample(Stopwatch stopwatch, Server server, Workload workload) {
        return stopwatch.measure(
                "approx.sample, " + workload.title,
                run -> server.rows(
                                "CALL approx.sample($query, $size, {randomSeed: $seed}) YIELD answer RETURN answer",
                                Map.of("query", workload.query(), "size", SAMPLE, "seed", run))
                        .size());
    }

    /** Both sides build a map for each row and count the maps in the server, so that Bolt's cost hides nothing. */
    void allRows() throws Exception {
        int size = lab.secondLargest();
        boolean judged = size == Scorecard.MEDIUM;
        Server server = lab.on(new PeopleGraph(size));
        Scorecard card = new Scorecard(lab, "rows");
        for (Workload workload : Workload.values()) {
            String plain = workload.match + " WITH {" + workload.columns(name -> name + ": " + name)
                    + "} AS answer RETURN count(answer)";
            Runs<Long> cypher = stopwatch.measure("Cypher, " + workload.title, run -> server.number(plain, Map.of()));
            card.faster(
                    new Subject("all rows in store order against Cypher", workload.title, size, judged),
                    stream(server, workload, "store", cypher.first()),
                    cypher,
                    workload.target(2, 1));
            card.within(
                    new Subject("all rows shuffled against Cypher", workload.title, size, judged),
                    stream(server, workload, "shuffled", cypher.first()),
                    cypher,
                    1.5);
        }
    }

    private Runs<Long> stream(Server server, Workload workload, String order, long expected) {
        Runs<Long> runs = stopwatch.measure(
                "approx.enumerate in " + order + " order, " + workload.title,
                run -> server.number(
                        "CALL approx.enumerate($query, 0.01, 0.001, $config) YIELD answer RETURN count(answer)",
                        Map.of("query", workload.query(), "config", Map.of("order", order, "randomSeed", run))));
        runs.all().forEach(run -> Scorecard.agree("The rows of approx and Cypher", run.result(), expected));
        return runs;
    }
}
