package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.Map;

/** approx.sample and whole streams against Cypher. */
final class RowSpeed {
    private static final int SAMPLE = 100;

    private final Lab lab;
    private final Stopwatch stopwatch;

    RowSpeed(Lab lab) {
        this.lab = lab;
        stopwatch = lab.stopwatch();
    }

    void samples() throws Exception {
        int size = lab.largest();
        Server server = lab.on(new PeopleGraph(size));
        Scorecard card = new Scorecard(lab, "sample");
        for (Workload workload : Workload.values()) {
            Runs<Integer> ours = stopwatch.measure(
                    "approx.sample, " + workload.title,
                    run -> server.rows(
                                    "CALL approx.sample($query, $size, {randomSeed: $seed}) YIELD answer RETURN answer",
                                    Map.of("query", workload.query(), "size", SAMPLE, "seed", run))
                            .size());
            Runs<Integer> cypher = stopwatch.measure(
                    "Cypher, " + workload.title,
                    run -> server.rows(workload.query() + " ORDER BY rand() LIMIT " + SAMPLE, Map.of())
                            .size());
            Scorecard.agree("The sizes of the samples", ours.first(), cypher.first());
            card.faster(
                    new Subject("sample of 100 against ORDER BY rand()", workload.title, size, size == Scorecard.LARGE),
                    ours,
                    cypher,
                    1000);
        }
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
