package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.Map;
import org.neo4j.driver.Record;

/** The engine's own costs, on the largest graph: a probe, a second thread, a membership test, a stream's heap. */
final class EngineSpeed {
    private static final double LONG_COUNT_ERROR = 0.008;
    private static final int TUPLES = 20_000;
    private static final int MEGABYTE = 1 << 20;

    private final Stopwatch stopwatch;
    private final Scorecard card;
    private final Server server;
    private final int size;

    EngineSpeed(Lab lab) throws Exception {
        stopwatch = lab.stopwatch();
        card = new Scorecard(lab, "engine");
        size = lab.largest();
        server = lab.on(new PeopleGraph(size));
    }

    void run() {
        probe();
        for (Workload workload : Workload.values()) {
            threads(workload);
        }
        for (Workload workload : Workload.values()) {
            member(workload);
        }
        heap();
    }

    private Subject subject(String measure, Workload workload) {
        return new Subject(measure, workload.title, size, size == Scorecard.LARGE);
    }

    private void probe() {
        Runs<Count> ours = stopwatch.measure(
                "probes of approx.count",
                run -> Count.on(
                        server,
                        Workload.TRIANGLES.query(),
                        Map.of("randomSeed", run, "concurrency", 1, "relativeError", 0.03)));
        long probes = ours.first().probes();
        Runs<Long> loop = stopwatch.measure(
                "probes of the cursor loop",
                run -> server.number(
                        "CALL bench.probeTriangles($nodes, $probes, $seed)",
                        Map.of("nodes", size, "probes", probes, "seed", run)));
        card.within(
                subject("a probe against the cursor loop", Workload.TRIANGLES),
                ours.median(run -> run.millis() / run.result().probes()),
                loop.millis() / probes,
                1.3);
    }

    private void threads(Workload workload) {
        Runs<Count> one = longCount(workload, 1);
        Runs<Count> two = longCount(workload, 2);
        Scorecard.agree("The counts on one thread and on two", one.first(), two.first());
        card.faster(subject("a long count on 2 threads against 1", workload), two, one, 1.6);
    }

    private Runs<Count> longCount(Workload workload, int concurrency) {
        Map<String, ?> config = Map.of("randomSeed", 1, "concurrency", concurrency, "relativeError", LONG_COUNT_ERROR);
        return stopwatch.measure(
                "concurrency " + concurrency + ", " + workload.title,
                run -> Count.on(server, workload.query(), config));
    }

    private void member(Workload workload) {
        Runs<Record> ours = replay(
                "approx.member", workload, "CALL approx.member($query, t) YIELD member WITH member WHERE member");
        Runs<Record> cypher = replay(
                "Cypher's predicate",
                workload,
                "WITH " + workload.columns(name -> "t." + name + " AS " + name) + " WHERE EXISTS { " + workload.match
                        + " }");
        Scorecard.agree(
                "The members by approx and by Cypher",
                ours.first().get("value"),
                cypher.first().get("value"));
        card.within(subject("member against Cypher's predicate", workload), perTuple(ours), perTuple(cypher), 3);
    }

    private Runs<Record> replay(String what, Workload workload, String filter) {
        Map<String, ?> parameters = Map.of(
                "setup", workload.candidates + " RETURN * LIMIT " + tuples(),
                "statement", "UNWIND $tuples AS t " + filter + " RETURN count(*)",
                "query", workload.query());
        return stopwatch.measure(
                what + ", " + workload.title,
                run -> server.row("CALL bench.replay($setup, $statement, $query)", parameters));
    }

    /** Few enough that the graph has them. */
    private int tuples() {
        return Math.min(TUPLES, size / 2);
    }

    private double perTuple(Runs<Record> runs) {
        return runs.median(run -> run.result().get("nanos").asLong()) / 1e6 / tuples();
    }

    private void heap() {
        Terminal.say("  the heap of a stream");
        // The first stream loads classes and fills the caches of plans.
        held(1000);
        Record held = held(size);
        long bytes = held.get("bytes").asLong();
        card.add(
                subject(
                        Terminal.format(
                                "heap held after %,d rows", held.get("rows").asLong()),
                        Workload.OPEN_WEDGES),
                Terminal.format("%,d KB", bytes / 1024),
                "",
                "",
                "under 1 MB",
                bytes < MEGABYTE);
    }

    private Record held(int rows) {
        return server.row(
                "CALL bench.held('CALL approx.enumerate($query) YIELD answer RETURN answer', {query: $query}, $rows)",
                Map.of("query", Workload.OPEN_WEDGES.query(), "rows", rows));
    }
}
