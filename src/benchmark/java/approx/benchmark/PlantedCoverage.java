package approx.benchmark;

import approx.count.Counting;
import approx.harness.Terminal;
import approx.support.ArrayGraph;
import approx.support.DirectedPattern;
import approx.support.PlantedStructure;
import approx.support.RepeatedCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** How often the 99% interval holds where a small structure is planted in a graph like the people graph, in memory. */
final class PlantedCoverage {
    private static final int LEAST_PERCENT = 97;
    private static final int EXACT_RUNS = 1;

    /** A bounded screening reads a graph whole up to here, so no count may warn. */
    private static final int READ_WHOLE = Scorecard.MEDIUM;

    private static final Set<DirectedPattern> NEVER_WARNED =
            Set.of(DirectedPattern.TRIANGLE, DirectedPattern.WEDGE, DirectedPattern.TWO_IN);

    private final Lab lab;
    private final int seeds;
    private final Report.Table table;
    private final Report.Table summary;

    /** @param good right and converged without a warning, or else warned where that is allowed */
    private record Case(long runs, long good, long warned, boolean exact) {}

    PlantedCoverage(Lab lab) {
        this.lab = lab;
        seeds = Terminal.number("seeds", lab.quick() ? 5 : 100, EXACT_RUNS, 1_000_000);
        table = lab.report()
                .table(
                        "planted",
                        "Nodes",
                        "Structure",
                        "Ids",
                        "Pattern",
                        "True count",
                        "Seeds",
                        "Right or warned",
                        "Warned",
                        "Result");
        summary = lab.report()
                .table(
                        "planted-summary",
                        "Nodes",
                        "Cases",
                        "Counted exactly",
                        "Warned",
                        "Counts that are right or warn",
                        "In the worst case");
    }

    void run() {
        lab.close();
        for (int nodes :
                lab.sizes().stream().filter(size -> size >= lab.secondLargest()).toList()) {
            List<Case> cases = new ArrayList<>();
            for (PlantedStructure structure : PlantedStructure.values()) {
                for (int size : structure.sizes()) {
                    cases.addAll(cover(nodes, structure, size, false));
                    cases.addAll(cover(nodes, structure, size, true));
                }
            }
            summary.add(
                    Terminal.format("%,d", nodes),
                    String.valueOf(cases.size()),
                    String.valueOf(cases.stream().filter(Case::exact).count()),
                    String.valueOf(cases.stream().filter(it -> it.warned() > 0).count()),
                    Terminal.format(
                            "%,d of %,d",
                            cases.stream().mapToLong(Case::good).sum(),
                            cases.stream().mapToLong(Case::runs).sum()),
                    Terminal.format(
                            "%.0f%%",
                            cases.stream()
                                    .mapToDouble(it -> 100.0 * it.good() / it.runs())
                                    .min()
                                    .orElseThrow()));
        }
    }

    private List<Case> cover(int nodes, PlantedStructure structure, int size, boolean scattered) {
        ArrayGraph graph = structure.plant(nodes, size, scattered).graph();
        RepeatedCalls calls = new RepeatedCalls(graph);
        List<Case> cases = new ArrayList<>();
        for (DirectedPattern pattern : structure.patterns()) {
            long truth = pattern.count(graph);
            Case result = cover(calls, pattern, truth, nodes > READ_WHOLE && !NEVER_WARNED.contains(pattern));
            cases.add(result);
            table.add(
                    Terminal.format("%,d", nodes),
                    words(structure) + " of " + size,
                    scattered ? "scattered" : "consecutive",
                    words(pattern),
                    Terminal.format("%,d", truth),
                    result.runs() + (result.exact() ? ", exact" : ""),
                    String.valueOf(result.good()),
                    String.valueOf(result.warned()),
                    Scorecard.result(100 * result.good() >= LEAST_PERCENT * result.runs()));
        }
        return cases;
    }

    private Case cover(RepeatedCalls calls, DirectedPattern pattern, long truth, boolean mayWarn) {
        long runs = 0;
        long good = 0;
        long warned = 0;
        boolean exact = true;
        for (; runs < (exact ? EXACT_RUNS : seeds); runs++) {
            Counting.Result count = calls.count(pattern.query(), Map.of("randomSeed", runs));
            boolean right = count.converged()
                    && count.interval().lower() <= (double) truth
                    && (double) truth <= count.interval().upper();
            good += (count.warnings().isEmpty() ? right : mayWarn) ? 1 : 0;
            warned += count.warnings().isEmpty() ? 0 : 1;
            exact &= count.exact();
        }
        return new Case(runs, good, warned, exact);
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
