package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Counts and a sample on a store that is twenty times the page cache, with direct I/O. */
final class DiskSpeed {
    private static final String FILTER = "MATCH (p:Person) WHERE p.age < 30 RETURN count(*)";
    private static final String FILTER_TITLE = "count Persons under 30";
    private static final double TIMES_CYPHER = 25;
    private static final int FIRST_CALLS = 3;

    private final Lab lab;
    private final int size;

    DiskSpeed(Lab lab) {
        this.lab = lab;
        size = lab.largest();
    }

    void run() throws Exception {
        ServerSetup setup = ServerSetup.onDisk(new PeopleGraph(size));
        Map<String, Timing> before =
                lab.baselineJar().isPresent() ? measure(lab.on(setup.withBaseline(lab.baselineJar()))) : Map.of();
        Map<String, Timing> ours = measure(lab.on(setup));
        Timing filter = Objects.requireNonNull(ours.get(FILTER_TITLE));
        PeerTime cypher = lab.cypher(setup, FILTER, PeerTimes.limitFor(filter, TIMES_CYPHER));

        Scorecard card = new Scorecard(lab, "disk");
        card.faster(subject("against Cypher", FILTER_TITLE), filter, cypher, TIMES_CYPHER);
        before.forEach((title, old) -> card.faster(
                subject("against the baseline jar", title), Objects.requireNonNull(ours.get(title)), old, 3));
        Report.Table headline = lab.report().headline("disk");
        ours.forEach((title, time) -> headline.add(
                setup.name(), title, time.toString(), title.equals(FILTER_TITLE) ? cypher.toString() : "", "", ""));
    }

    private Subject subject(String against, String title) {
        return new Subject("on disk, " + against, title, size, size == Scorecard.LARGE);
    }

    private Map<String, Timing> measure(Server server) {
        Map<String, Timing> times = new LinkedHashMap<>();
        times.put("count triangles", count(server, Workload.TRIANGLES.query()));
        times.put(FILTER_TITLE, count(server, FILTER));
        // A sample's first call screens too.
        RowSpeed.sample(new Stopwatch(1), server, Workload.TRIANGLES);
        times.put("sample 100 triangles", RowSpeed.sample(lab.stopwatch(), server, Workload.TRIANGLES));
        return times;
    }

    private Timing count(Server server, String query) {
        // The first calls screen the store, to depths that their estimates decide. That is not the usual time.
        for (int seed = 1; seed <= FIRST_CALLS; seed++) {
            Count.on(server, query, Map.of("randomSeed", -seed));
        }
        return lab.stopwatch()
                .measure("approx.count, " + query, run -> Count.on(server, query, Map.of("randomSeed", run)));
    }
}
