package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.data.ImportFolder;
import approx.harness.data.ImportFolder.KnownCount;
import approx.harness.server.Server;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts with {@code maxDegree} declared, on a road network, against our own exact counts. */
final class ProvedCountSpeed {
    private ProvedCountSpeed() {}

    static void run(Lab lab) throws Exception {
        Optional<ImportFolder> roads = lab.realGraph("road-northwest");
        if (roads.isEmpty()) {
            return;
        }
        Server server = lab.on(roads.get());
        Counter.Size size = new Counter.OnServer(server).size();
        Stopwatch stopwatch = new Stopwatch(lab.stopwatch().budgetMillis() / 2 + 1);
        Scorecard card = new Scorecard(lab, "proved");
        List<KnownCount> counts = roads.get().counts();
        for (KnownCount known : lab.quick() ? counts.stream().limit(1).toList() : counts) {
            Runs<Count> exact = stopwatch.measure(
                    "exactly: " + known.query(), run -> Count.on(server, known.query(), Map.of("relativeError", 0)));
            Scorecard.agree(
                    "The exact count and the known one", (long) exact.first().estimate(), known.count());
            Runs<Count> proved = stopwatch.measure(
                    "with maxDegree",
                    run -> Count.on(
                            server, known.query(), Map.of("randomSeed", run, "maxDegree", size.largestDegree())));
            Subject subject = new Subject("proved against exact", "`" + known.query() + "`", (int) size.nodes(), true);
            if (proved.all().stream().map(Stopwatch.Run::result).allMatch(it -> it.proved() && !it.exact())) {
                card.faster(subject, proved, exact, 3);
            } else {
                card.add(subject, proved.toString(), exact.toString(), "not from a sample", "at least 3x", false);
            }
        }
    }
}
