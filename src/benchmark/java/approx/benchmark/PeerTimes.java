package approx.benchmark;

import approx.benchmark.Stopwatch.Runs;
import approx.benchmark.peer.Peer;
import approx.benchmark.peer.PeerStoppedException;
import approx.harness.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;

/** Times each statement of a peer once in a run, for all sections, and stops one that is slow. */
final class PeerTimes {
    private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(15);
    private static final Duration LONGEST_LIMIT = Duration.ofSeconds(60);

    /** A peer that is this much slower than a target asks has shown enough. */
    private static final double MARGIN = 1.5;

    private static final double NARROW_MARGIN = 1.05;

    private final Optional<Duration> chosenLimit = Terminal.option("peerSeconds")
            .map(text -> Duration.ofSeconds(Terminal.parseNumber("peerSeconds", text, 1, 86_400)));
    private final Stopwatch stopwatch;
    private final Path file;
    private final Map<Task, Result> results = new LinkedHashMap<>();

    /** @param graph names the graph, and the server's setup where that is not the usual one */
    record Task(String peer, String graph, String statement) {}

    private record Result(PeerTime time, Duration limit) {}

    /** The file keeps the times for a later run with {@code -DreusePeers}. */
    PeerTimes(Stopwatch stopwatch, Path file) throws IOException {
        this.stopwatch = stopwatch;
        this.file = file;
        if (Terminal.flag("reusePeers") && Files.exists(file)) {
            for (String line : Files.readAllLines(file)) {
                List<String> cells = List.of(line.split("\t", -1));
                OptionalLong count =
                        cells.get(4).isEmpty() ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(cells.get(4)));
                results.put(
                        new Task(cells.get(0), cells.get(1), cells.get(2)),
                        new Result(
                                new PeerTime(cells.get(0), Double.parseDouble(cells.get(3)), count, cells.get(5)),
                                Duration.parse(cells.get(6))));
            }
        }
    }

    /** Long enough to tell whether we are {@code target} times faster, but at most a minute. */
    static Duration limitFor(Timing ours, double target) {
        long seconds = (long) Math.ceil(MARGIN * target * ours.millis() / 1000);
        return Duration.ofSeconds(Math.max(SHORTEST_LIMIT.toSeconds(), Math.min(seconds, LONGEST_LIMIT.toSeconds())));
    }

    /** Just long enough to tell, however long that is. */
    static Duration decisiveLimit(Timing ours, double target) {
        return Duration.ofSeconds(
                Math.max(SHORTEST_LIMIT.toSeconds(), (long) Math.ceil(NARROW_MARGIN * target * ours.millis() / 1000)));
    }

    /** The peer is opened only if the time is not known yet. {@code -DpeerSeconds} overrides the limit. */
    PeerTime of(Task task, Duration usualLimit, Callable<Peer> open) throws Exception {
        Duration limit = chosenLimit.orElse(usualLimit);
        Result result = results.get(task);
        if (result == null || (result.time().isLowerBound() && result.limit().compareTo(limit) < 0)) {
            try (Peer peer = open.call()) {
                result = new Result(measure(task, peer, limit), limit);
            }
            results.put(task, result);
            save();
        }
        return result.time();
    }

    private PeerTime measure(Task task, Peer peer, Duration limit) {
        long start = System.nanoTime();
        try {
            Runs<Long> runs = stopwatch.measure(
                    task.peer() + ", for up to " + limit.toSeconds() + " s: " + task.statement(),
                    run -> peer.count(task.statement(), limit));
            return new PeerTime(task.peer(), runs.millis(), OptionalLong.of(runs.first()), runs.remark());
        } catch (PeerStoppedException e) {
            double millis = Math.min((System.nanoTime() - start) / 1e6, (double) limit.toMillis());
            return new PeerTime(
                    task.peer(), millis, OptionalLong.empty(), e.outOfMemory() ? PeerTime.OUT_OF_MEMORY : "");
        }
    }

    private void save() throws IOException {
        Files.write(
                file,
                results.entrySet().stream()
                        .map(entry -> line(entry.getKey(), entry.getValue()))
                        .toList());
    }

    private static String line(Task task, Result result) {
        PeerTime time = result.time();
        return String.join(
                "\t",
                task.peer(),
                task.graph(),
                task.statement().replaceAll("\\s", " "),
                String.valueOf(time.millis()),
                time.isLowerBound() ? "" : String.valueOf(time.count().getAsLong()),
                time.remark(),
                result.limit().toString());
    }
}
