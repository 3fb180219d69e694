package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/** What the search for small, dense structures costs a count: when it is cached, and after the store has changed. */
final class ScreeningCost {
    /** So many new relationships could hold more triangles than the whole graph, so no cached search survives them. */
    private static final int NODES_FOR_EACH_WRITE = 200;

    private final Lab lab;
    private final int size;
    private final PeopleGraph graph;
    private final Scorecard card;

    ScreeningCost(Lab lab) {
        this.lab = lab;
        size = lab.largest();
        graph = new PeopleGraph(size);
        card = new Scorecard(lab, "screening");
    }

    void run() throws Exception {
        // Both jars are timed on a fresh server, so that neither runs better compiled code.
        Optional<Path> baseline = lab.baselineJar();
        Map<Workload, Runs<Count>> before = Map.of();
        if (baseline.isPresent()) {
            before = countAll(lab.on(ServerSetup.usual(graph).withBaseline(baseline)));
        }
        lab.close();
        Server server = lab.on(graph);
        Map<Workload, Runs<Count>> cached = countAll(server);
        Report.Table table =
                lab.report().table("screening-times", "Query", "Screening cached", "First count after a change");
        for (Workload workload : Workload.values()) {
            Runs<Count> warm = Objects.requireNonNull(cached.get(workload));
            Runs<Count> first = Stopwatch.measureEachAfter(
                    () -> change(server), "approx.count after a change, " + workload.title, count(server, workload));
            table.add(workload.title, warm.toString(), first.toString());
            Runs<Count> old = before.get(workload);
            if (old != null) {
                card.within(subject("cached count against the baseline jar", workload), warm, old, 1.2);
            }
            if (workload == Workload.TRIANGLES) {
                card.faster(
                        subject("first count after a change against Cypher", workload),
                        first,
                        CountSpeed.cypher(lab, graph, workload),
                        300);
            }
        }
    }

    private Subject subject(String measure, Workload workload) {
        return new Subject(measure, workload.title, size, size == Scorecard.LARGE);
    }

    private Map<Workload, Runs<Count>> countAll(Server server) {
        Map<Workload, Runs<Count>> counts = new EnumMap<>(Workload.class);
        // The first round lets the server compile the code.
        for (int round = 0; round < 2; round++) {
            for (Workload workload : Workload.values()) {
                counts.put(
                        workload, lab.stopwatch().measure("approx.count, " + workload.title, count(server, workload)));
            }
        }
        return counts;
    }

    private static IntFunction<Count> count(Server server, Workload workload) {
        return run -> Count.on(server, workload.query(), Map.of("randomSeed", run));
    }

    /** Commits relationships and deletes them. Should a broken run leave them in the kept store, they match nothing. */
    private void change(Server server) {
        server.rows(
                "CREATE (a:Scratch), (b:Scratch) FOREACH (i IN range(1, $count) | CREATE (a)-[:KNOWS]->(b))",
                Map.of("count", size / NODES_FOR_EACH_WRITE));
        server.rows("MATCH (n:Scratch) DETACH DELETE n", Map.of());
    }
}
