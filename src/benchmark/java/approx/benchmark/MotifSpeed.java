package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.benchmark.peer.MotifCounts;
import approx.benchmark.peer.Tables;
import approx.harness.Terminal;
import approx.harness.data.GraphSource;
import approx.harness.data.ImportFolder;
import approx.harness.data.PowerLawGraph;
import approx.harness.server.Server;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** Triangles, squares and 4-cliques where hubs adjoin hubs, against the faster of DuckDB and Kuzu. */
final class MotifSpeed {
    /** A count that has not converged by then has missed its target anyway. */
    private static final int TIME_LIMIT_MILLIS = 20_000;

    private final Lab lab;
    private final GraphSource graph;
    private final MotifCounts truth;
    private final Server server;
    private final int nodes;
    private final Scorecard card;
    private final Accuracy accuracy;
    private final Report.Table headline;

    private MotifSpeed(Lab lab, String section, GraphSource graph) throws Exception {
        this.lab = lab;
        this.graph = graph;
        server = lab.on(graph);
        truth = MotifCounts.of(lab.stores(), graph);
        nodes = (int) server.number("MATCH (n) RETURN count(n)", Map.of());
        card = new Scorecard(lab, section);
        accuracy = new Accuracy(lab, section);
        headline = lab.report().headline(section);
    }

    static void onStreamers(Lab lab) throws Exception {
        Optional<ImportFolder> streamers = lab.realGraph(Lab.STREAMERS);
        if (streamers.isPresent()) {
            MotifSpeed speed = new MotifSpeed(lab, "streamers", streamers.get());
            Runs<Count> exact = speed.countTrianglesExactly();
            speed.compare(10, true);
            speed.compareExact(exact);
        }
    }

    static void onPowerLaw(Lab lab) throws Exception {
        new MotifSpeed(lab, "powerlaw", new PowerLawGraph(lab.largest()))
                .compare(200, lab.largest() == Scorecard.LARGE);
    }

    private void compare(double target, boolean judged) throws Exception {
        Map<Motif, Runs<Count>> ours = new EnumMap<>(Motif.class);
        for (Motif motif : Motif.values()) {
            // The first call pays for screening, and for compiling the code.
            Count.on(server, motif.cypher(), Map.of("timeLimitMs", TIME_LIMIT_MILLIS));
            ours.put(motif, count(motif));
        }
        for (Map.Entry<Motif, Runs<Count>> entry : ours.entrySet()) {
            Motif motif = entry.getKey();
            Runs<Count> runs = entry.getValue();
            accuracy.add(graph.name(), motif.title, motif.matches(truth), runs);
            Duration limit = PeerTimes.decisiveLimit(runs, target);
            PeerTime duckDb = lab.duckDb(graph, Tables.FRIENDS, motif.sql(), limit);
            PeerTime kuzu = lab.kuzu(graph, Tables.FRIENDS, motif.kuzu(), limit);
            duckDb.agree(motif.matches(truth));
            kuzu.agree(motif.matches(truth));
            Subject subject = new Subject("count against the faster of DuckDB and Kuzu", motif.title, nodes, judged);
            if (runs.all().stream().allMatch(run -> run.result().converged())) {
                card.faster(subject, runs, duckDb.orFaster(kuzu), target);
                addHeadline("count " + motif.title, runs.toString(), duckDb, kuzu);
            } else {
                String unfinished = "not converged in " + Terminal.duration(runs.millis());
                card.add(subject, unfinished, duckDb.orFaster(kuzu).toString(), "", "converges", false);
                addHeadline("count " + motif.title, unfinished, duckDb, kuzu);
            }
        }
    }

    private Runs<Count> count(Motif motif) {
        return lab.stopwatch()
                .measure(
                        "approx.count, " + motif.title,
                        run -> Count.on(
                                server, motif.cypher(), Map.of("randomSeed", run, "timeLimitMs", TIME_LIMIT_MILLIS)));
    }

    private Runs<Count> countTrianglesExactly() {
        Runs<Count> runs = lab.stopwatch()
                .measure(
                        "approx.count, triangles, exactly",
                        run -> Count.on(server, Motif.TRIANGLES.cypher(), Map.of("relativeError", 0)));
        Scorecard.agree(
                "The exact count and the true one", (long) runs.first().estimate(), Motif.TRIANGLES.matches(truth));
        return runs;
    }

    private void compareExact(Runs<Count> ours) throws Exception {
        Duration limit = PeerTimes.limitFor(ours, 1);
        PeerTime duckDb = lab.duckDb(graph, Tables.FRIENDS, Motif.TRIANGLES.sql(), limit);
        card.faster(new Subject("exact count against DuckDB", Motif.TRIANGLES.title, nodes, true), ours, duckDb, 1);
        addHeadline(
                "count triangles exactly",
                ours.toString(),
                duckDb,
                lab.kuzu(graph, Tables.FRIENDS, Motif.TRIANGLES.kuzu(), limit));
    }

    private void addHeadline(String work, String ours, PeerTime duckDb, PeerTime kuzu) {
        headline.add(graph.name(), work, ours, "", duckDb.toString(), kuzu.toString());
    }
}
