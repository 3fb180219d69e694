package approx.degrees;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.estimate.GraphFacts;
import approx.execute.Workers;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Progress;
import approx.oracle.Selection;
import approx.sampling.Permutation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/**
 * What {@code approx.degrees} reports. A self-loop counts once.
 *
 * @param exact every node was read, so {@code largestSeen} is the largest degree
 */
public record Degrees(
        long nodes, double mean, long p50, long p99, long largestSeen, boolean exact, List<String> warnings) {
    /** A quantile is then off by less than this share of the nodes, by the Dvoretzky-Kiefer-Wolfowitz inequality. */
    private static final double RANK_ERROR = 0.005;

    private static final int SURVEY = 8192;
    private static final int STRETCH = 8192;
    private static final int TASKS = 16;

    public static Degrees of(Graph unbounded, Config config) {
        Graph graph = config.bound(unbounded);
        long bound = graph.nodeIdBound();
        double wanted = Math.log(2 / (1 - config.get(ConfigKey.CONFIDENCE))) / (2 * RANK_ERROR * RANK_ERROR);
        boolean all = config.get(ConfigKey.EXACT) || bound <= wanted;
        LongUnaryOperator ids = all ? index -> index : new Permutation(bound, config.seed())::at;
        LongLongHashMap histogram = new LongLongHashMap();
        long read = 0;
        try (Workers<NodeCursor> workers = new Workers<>(graph, config.concurrency(), Graph::nodeCursor)) {
            while (read < bound && (all || histogram.sum() < wanted)) {
                long from = read;
                graph.guard()
                        .report(() ->
                                all ? Progress.swept((double) from, (double) bound) : "sampling, " + from + " probes");
                int tasks = (int) Math.min(TASKS, (bound - from + STRETCH - 1) / STRETCH);
                workers.map(
                                tasks,
                                (node, task) -> histogram(
                                        node,
                                        ids,
                                        from + (long) task * STRETCH,
                                        Math.min(bound, from + (task + 1L) * STRETCH)))
                        .forEach(part -> part.forEachKeyValue(histogram::addToValue));
                read = Math.min(bound, from + (long) tasks * STRETCH);
            }
        }
        long nodes = histogram.sum();
        double mean = (double) histogram.keyValuesView().sumOfLong(pair -> pair.getOne() * pair.getTwo())
                / (double) Math.max(1, nodes);
        long largest = histogram.keysView().maxIfEmpty(0);
        Degrees seen =
                new Degrees(nodes, mean, quantile(histogram, 0.5), quantile(histogram, 0.99), largest, true, List.of());
        return read == bound ? seen : seen.extrapolated(graph, (double) bound / (double) read, config.seed());
    }

    private static LongLongHashMap histogram(NodeCursor node, LongUnaryOperator ids, long from, long to) {
        LongLongHashMap histogram = new LongLongHashMap();
        for (long index = from; index < to; index++) {
            if (node.seek(ids.applyAsLong(index))) {
                histogram.addToValue(node.degree(Selection.ALL), 1);
            }
        }
        return histogram;
    }

    private static long quantile(LongLongHashMap histogram, double share) {
        double left = share * (double) histogram.sum();
        for (long degree : histogram.keysView().toSortedArray()) {
            left -= (double) histogram.get(degree);
            if (left <= 0) {
                return degree;
            }
        }
        return 0;
    }

    /** The count store knows the sum of all degrees, which shows what the sample missed. */
    private Degrees extrapolated(Graph graph, double scale, long seed) {
        long largest = Math.max(largestSeen, GraphFacts.largestDegree(graph, SURVEY, seed));
        List<String> notes = new ArrayList<>(List.of("largestSeen comes from a sample, so a node may have more"
                + " relationships. Set exact: true before you use it as maxDegree."));
        if (!graph.countsAreExact()) {
            return new Degrees(Math.round((double) nodes * scale), mean, p50, p99, largest, false, notes);
        }
        long all = graph.nodeCount(Graph.ANY);
        double known =
                2.0 * (double) graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY) / (double) Math.max(1, all);
        if (mean < 0.95 * known) {
            notes.add("The sampled nodes account for " + Math.round(100 * mean / known) + "% of the ends of"
                    + " relationships. The rest are at hubs that the sample missed, or are second ends of self-loops.");
        }
        return new Degrees(all, known, p50, p99, largest, false, notes);
    }
}
