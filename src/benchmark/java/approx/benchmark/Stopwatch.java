package approx.benchmark;

import approx.harness.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** Repeats a task within a budget of time. The task is given the number of its run, to use as a seed. */
record Stopwatch(long budgetMillis) {
    private static final int MOST_RUNS = 201;

    /** The share of the budget that is spent beforehand on runs that do not count. */
    private static final double WARM_UP = 0.3;

    private static final int PREPARED_WARM_UPS = 2;
    private static final int PREPARED_RUNS = 5;

    record Run<T>(T result, double millis) {}

    record Runs<T>(List<Run<T>> all) implements Timing {
        double median(ToDoubleFunction<Run<T>> figure) {
            double[] sorted = all.stream().mapToDouble(figure).sorted().toArray();
            return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
        }

        @Override
        public double millis() {
            return median(Run::millis);
        }

        T first() {
            return all.get(0).result();
        }

        /** Marks a median of few runs. */
        String remark() {
            return all.size() == 1 ? "1 run" : all.size() == 2 ? "2 runs" : "";
        }

        @Override
        public String toString() {
            return Terminal.duration(millis()) + (remark().isEmpty() ? "" : " (" + remark() + ")");
        }
    }

    /** A task whose first run takes more than twice the budget runs only that once. */
    <T> Runs<T> measure(String what, IntFunction<T> task) {
        Terminal.say("  %s", what);
        long start = System.nanoTime();
        Run<T> first = once(task, -1);
        if (first.millis() > 2 * budgetMillis) {
            return new Runs<>(List.of(first));
        }
        for (int run = -2; millisSince(start) < WARM_UP * budgetMillis; run--) {
            once(task, run);
        }
        List<Run<T>> runs = new ArrayList<>();
        long warmed = System.nanoTime();
        do {
            runs.add(once(task, runs.size()));
        } while (millisSince(warmed) < budgetMillis && runs.size() < MOST_RUNS);
        return new Runs<>(runs);
    }

    /** A fixed number of runs, as the untimed {@code before} of each could take the whole budget. */
    static <T> Runs<T> measureEachAfter(Runnable before, String what, IntFunction<T> task) {
        Terminal.say("  %s", what);
        List<Run<T>> runs = new ArrayList<>();
        for (int run = -PREPARED_WARM_UPS; run < PREPARED_RUNS; run++) {
            before.run();
            runs.add(once(task, run));
        }
        return new Runs<>(runs.subList(PREPARED_WARM_UPS, runs.size()));
    }

    private static <T> Run<T> once(IntFunction<T> task, int run) {
        long start = System.nanoTime();
        T result = task.apply(run);
        return new Run<>(result, millisSince(start));
    }

    static double millisSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e6;
    }
}
