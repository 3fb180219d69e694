package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.ToolException;

/** A table of comparisons, each with its target. A target is judged only at the size that it is set for. */
final class Scorecard {
    static final int SMALL = 100_000;
    static final int MEDIUM = 1_000_000;
    static final int LARGE = 10_000_000;

    private final Report.Table table;

    /** What a row compares. {@code judged}: the graph has the size that the target is set for. */
    record Subject(String measure, String query, int nodes, boolean judged) {}

    Scorecard(Lab lab, String name) {
        table = lab.report().table(name, "Measure", "Query", "Nodes", "approx", "Against", "Ratio", "Target", "Result");
    }

    /** Against a peer that was stopped, a ratio below the target decides nothing. */
    void faster(Subject subject, Timing ours, Timing theirs, double least) {
        double ratio = theirs.millis() / ours.millis();
        String comparison = ratio >= 1 ? times(ratio) + " faster" : times(1 / ratio) + " slower";
        if (theirs.isLowerBound()) {
            comparison = (ratio >= 1 ? "over " : "at most ") + comparison;
        }
        addRow(
                subject,
                ours.toString(),
                theirs.toString(),
                comparison,
                "at least " + bound(least),
                theirs.isLowerBound() && ratio < least ? "undecided" : result(ratio >= least));
    }

    void within(Subject subject, Timing ours, Timing theirs, double most) {
        within(subject, ours.toString(), theirs.toString(), ours.millis() / theirs.millis(), most);
    }

    /** Two times in milliseconds. */
    void within(Subject subject, double ours, double theirs, double most) {
        within(subject, Terminal.duration(ours), Terminal.duration(theirs), ours / theirs, most);
    }

    private void within(Subject subject, String ours, String theirs, double ratio, double most) {
        add(subject, ours, theirs, times(ratio) + " the time", "at most " + bound(most), ratio <= most);
    }

    void add(Subject subject, String ours, String theirs, String ratio, String target, boolean met) {
        addRow(subject, ours, theirs, ratio, target, result(met));
    }

    private void addRow(Subject subject, String ours, String theirs, String ratio, String target, String result) {
        table.add(
                subject.measure(),
                subject.query(),
                Terminal.format("%,d", subject.nodes()),
                ours,
                theirs,
                ratio,
                subject.judged() ? target : "",
                subject.judged() ? result : "");
    }

    static String result(boolean met) {
        return met ? "pass" : "**miss**";
    }

    static String times(double ratio) {
        return Terminal.digits(ratio) + "x";
    }

    private static String bound(double ratio) {
        return Terminal.format(ratio == Math.rint(ratio) ? "%,.0fx" : "%.1fx", ratio);
    }

    /** Times of different results mean nothing, so a difference ends the section. */
    static void agree(String what, Object one, Object other) {
        if (!one.equals(other)) {
            throw new ToolException(what + " differ: " + one + " and " + other + ".");
        }
    }
}
