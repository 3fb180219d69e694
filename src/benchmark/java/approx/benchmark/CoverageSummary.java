package approx.benchmark;

import approx.harness.Terminal;
import java.util.ArrayList;
import java.util.List;

/** The coverage of a graph's cases in one row. */
final class CoverageSummary {
    private final Report.Table table;
    private final List<Tally> cases = new ArrayList<>();

    private record Tally(long intervals, long hits, double readsOverExact) {}

    CoverageSummary(Lab lab, String section) {
        table = lab.report()
                .table(
                        section + "-summary",
                        "Graph",
                        "Cases",
                        "Counted exactly",
                        "Intervals that hold the truth",
                        "In the worst case",
                        "Most reads, of the exact count's");
    }

    /** A case that was counted exactly has no intervals. */
    void add(long intervals, long hits, double readsOverExact) {
        cases.add(new Tally(intervals, hits, readsOverExact));
    }

    void endGraph(String graph) {
        if (cases.isEmpty()) {
            return;
        }
        List<Tally> sampled = cases.stream().filter(it -> it.intervals() > 0).toList();
        double worst = sampled.stream()
                .mapToDouble(it -> 100.0 * it.hits() / it.intervals())
                .min()
                .orElse(100);
        table.add(
                graph,
                String.valueOf(cases.size()),
                String.valueOf(cases.size() - sampled.size()),
                sampled.isEmpty()
                        ? ""
                        : Terminal.format(
                                "%,d of %,d",
                                sampled.stream().mapToLong(Tally::hits).sum(),
                                sampled.stream().mapToLong(Tally::intervals).sum()),
                sampled.isEmpty() ? "" : Terminal.format("%.1f%%", worst),
                Scorecard.times(
                        cases.stream().mapToDouble(Tally::readsOverExact).max().orElse(0)));
        cases.clear();
    }
}
