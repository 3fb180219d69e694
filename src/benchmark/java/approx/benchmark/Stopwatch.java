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

    record Run<T>(T result, double millis) {}

    record Runs<T>(List<Run<T>> all) {
        double median(ToDoubleFunction<Run<T>> figure) {
            double[] sorted = all.stream().mapToDouble(figure).sorted().toArray();
            return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
        }

        double millis() {
            return median(Run::millis);
        }

        T first() {
            return all.get(0).result();
        }

        /** The median time, marked where it is one of few. */
        @Override
        public String toString() {
            return Terminal.duration(millis()) + (all.size() == 1 ? " (1 run)" : all.size() == 2 ? " (2 runs)" : "");
        }
    }

    /** A task whose first run takes more than twice the budget runs only that once. */
    <T> Runs<T> measure(String what, IntFunction<T> task) {
        Terminal.say("  %s", what);
        Run<T> first = once(task, -1);
        if (first.millis() > 2 * budgetMillis) {
            return new Runs<>(List.of(first));
        }
        double warmed = first.millis();
        for (int run = -2; warmed < WARM_UP * budgetMillis; run--) {
            warmed += once(task, run).millis();
        }
        List<Run<T>> runs = new ArrayList<>();
        for (double spent = 0; spent < budgetMillis && runs.size() < MOST_RUNS; ) {
            Run<T> run = once(task, runs.size());
            runs.add(run);
            spent += run.millis();
        }
        return new Runs<>(runs);
    }

    private static <T> Run<T> once(IntFunction<T> task, int run) {
        long start = System.nanoTime();
        T result = task.apply(run);
        return new Run<>(result, (System.nanoTime() - start) / 1e6);
    }
}
