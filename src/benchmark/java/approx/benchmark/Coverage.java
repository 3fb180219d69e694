package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.data.ImportFolder;
import approx.harness.data.ImportFolder.KnownCount;
import approx.support.SkewedGraphs;
import approx.support.SkewedGraphs.Skewed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** How often the 99% interval holds the true count, over many seeds, on real and on skewed graphs. */
final class Coverage {
    /** 194 of 200: a true 99% falls short of it about once in 230 tries. */
    private static final int LEAST_PERCENT = 97;

    private static final int EXACT_RUNS = 2;
    private static final int READ_SEEDS = 3;
    private static final double MOST_READS_OVER_EXACT = 2;
    private static final double ERROR = 0.05;

    /** On these, a count at its defaults must also read under a tenth of what an exact one does. */
    private static final Set<String> WITH_HUBS = Set.of("hub ring", "power law");

    private final Lab lab;
    private final int seeds;
    private final Report.Table table;
    private final CoverageSummary summary;

    Coverage(Lab lab, String name) {
        this.lab = lab;
        seeds = Terminal.number("seeds", lab.quick() ? 5 : 200, EXACT_RUNS, 1_000_000);
        summary = new CoverageSummary(lab, name);
        table = lab.report()
                .table(
                        name,
                        "Graph",
                        "Case",
                        "True count",
                        "Config",
                        "Seeds",
                        "Hits",
                        "Converged",
                        "Proved",
                        "Reads of exact",
                        "Result");
    }

    void onRealGraphs() throws Exception {
        for (ImportFolder graph : lab.realGraphs()) {
            List<KnownCount> counts = graph.counts();
            for (int i = 0; i < (lab.quick() ? Math.min(1, counts.size()) : counts.size()); i++) {
                cover(new Counter.OnServer(lab.on(graph)), graph.name(), "query " + (i + 1), counts.get(i), true);
            }
            summary.endGraph(graph.name());
        }
    }

    void onSkewedGraphs() {
        lab.close();
        int size = lab.quick() ? Scorecard.SMALL : Scorecard.MEDIUM;
        List<IntFunction<Skewed>> generators = List.of(
                SkewedGraphs::hubRing, SkewedGraphs::powerLaw, SkewedGraphs::mostlyDeleted, SkewedGraphs::rareLabel);
        for (IntFunction<Skewed> generator : generators) {
            Skewed skewed = generator.apply(size);
            for (SkewedGraphs.Case it : skewed.cases()) {
                KnownCount known = new KnownCount(it.query(), it.truth());
                cover(new Counter.InMemory(skewed.graph()), skewed.name(), it.name(), known, it.sweepable());
            }
            summary.endGraph(skewed.name());
        }
    }

    private void cover(Counter counter, String graph, String name, KnownCount known, boolean sweepable) {
        Terminal.say("  %s: %s", graph, known.query());
        OptionalLong exactReads = sweepable ? OptionalLong.of(countExactly(counter, known)) : OptionalLong.empty();
        Case subject = new Case(counter, graph, name, known, exactReads);
        Counter.Size size = counter.size();
        // An error of lambda * n is then the default 5% of the count.
        double lambda = Math.min(1, ERROR * Math.max(1, known.count()) / size.nodes());
        cover(subject, "default", Map.of());
        // Where matches far outnumber nodes, these two can need every candidate.
        if (sweepable) {
            cover(subject, Terminal.format("lambda %.2g", lambda), Map.of("lambda", lambda));
            cover(subject, "maxDegree " + size.largestDegree(), Map.of("maxDegree", size.largestDegree()));
        }
    }

    /** Checks the exact count, and gives its reads. */
    private static long countExactly(Counter counter, KnownCount known) {
        Map<String, ?> exactly = Map.of("relativeError", 0);
        Count exact = counter.count(known.query(), exactly);
        Scorecard.agree(
                "The exact count and the known one", List.of(exact.exact(), exact.estimate()), List.of(true, (double)
                        known.count()));
        return counter.reads(known.query(), exactly);
    }

    private record Case(Counter counter, String graph, String name, KnownCount known, OptionalLong exactReads) {}

    private void cover(Case subject, String title, Map<String, ?> config) {
        String query = subject.known().query();
        List<Count> runs = new ArrayList<>();
        boolean allExact = true;
        while (runs.size() < (allExact ? EXACT_RUNS : seeds)) {
            Count run = subject.counter().count(query, seeded(config, runs.size()));
            runs.add(run);
            allExact &= run.exact();
        }
        long[] reads = IntStream.range(0, allExact ? 1 : READ_SEEDS)
                .mapToLong(seed -> subject.counter().reads(query, seeded(config, seed)))
                .sorted()
                .toArray();
        long hits = tally(runs, run -> run.holds(subject.known().count()));
        long converged = tally(runs, Count::converged);
        long proved = tally(runs, Count::proved);
        long medianReads = reads[reads.length / 2];
        boolean readsJudged = !lab.quick() && config.isEmpty() && WITH_HUBS.contains(subject.graph());
        boolean met = 100 * hits >= (long) LEAST_PERCENT * runs.size()
                && converged == runs.size()
                && (proved == runs.size() || !config.containsKey("maxDegree"))
                && (!readsJudged || 10 * medianReads < subject.exactReads().orElse(Long.MAX_VALUE))
                && medianReads / MOST_READS_OVER_EXACT <= subject.exactReads().orElse(Long.MAX_VALUE);
        long exactReads = subject.exactReads().orElse(0);
        summary.add(
                allExact ? 0 : runs.size(),
                allExact ? 0 : hits,
                exactReads == 0 ? 0 : (double) medianReads / exactReads);
        table.add(
                subject.graph(),
                subject.name(),
                Terminal.format("%,d", subject.known().count()),
                title,
                runs.size() + (allExact ? ", exact" : ""),
                String.valueOf(hits),
                String.valueOf(converged),
                String.valueOf(proved),
                share(medianReads, subject.exactReads()),
                Scorecard.result(met));
    }

    private static String share(long reads, OptionalLong exactReads) {
        if (exactReads.isEmpty()) {
            return "too large to count exactly";
        }
        return exactReads.getAsLong() == 0
                ? "none needed"
                : Terminal.digits(100.0 * reads / exactReads.getAsLong()) + "%";
    }

    private static long tally(List<Count> runs, Predicate<Count> test) {
        return runs.stream().filter(test).count();
    }

    private static Map<String, ?> seeded(Map<String, ?> config, int seed) {
        Map<String, Object> seeded = new HashMap<>(config);
        seeded.put("randomSeed", seed);
        return seeded;
    }
}
