package approx.types;

import approx.neighbourhood.TypeReader;
import approx.neighbourhood.View;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.sampling.Permutation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The share of each neighbourhood type among all tuples of nodes (Lemma 7.7 of Adler and Fahey).
 *
 * <p>Among m independent tuples, let D be the largest error of any type's frequency. The variances of the frequencies
 * sum to at most 1/m, so E[D] &le; 1/sqrt(m). One tuple changes D by at most 1/m, so by McDiarmid's inequality D exceeds
 * E[D] + sqrt(ln(1/delta) / 2m) with probability at most delta. The sample size thus depends neither on the graph nor on
 * the number of types. The paper bounds the sum of the errors instead, which does depend on that number.
 */
public final class TypeFrequencies {
    private static final long MAX_SAMPLE = 10_000_000;

    /** For a type's entries in the tally and the result, without its string and example. */
    private static final int BYTES_PER_TYPE = 256;

    private static final int BYTES_PER_CENTRE = 32;

    /** A growing list holds up to half as much again, and is copied. */
    private static final int BYTES_PER_LISTED_NODE = 20;

    /** Drawing this many times the id bound misses a node that exists with probability e^-64. */
    private static final int HOPELESS_ROUNDS = 64;

    /**
     * The bounds of all types hold together, and a type that is not listed has a frequency of at most lambda.
     *
     * @param example the ids of centres that have the type
     */
    public record Frequency(String type, double frequency, double lower, double upper, List<Long> example) {}

    private static final class Tally {
        final List<Long> example;
        long count;

        Tally(long[] centres) {
            example = Arrays.stream(centres).boxed().toList();
        }
    }

    private final Graph graph;
    private final TypeReader reader;
    private final NodeCursor node;
    private final long idBound;
    private final long[] tuple;
    private final Map<String, Tally> tallies = new HashMap<>();
    private long total;

    private TypeFrequencies(Graph graph, TypeReader reader, NodeCursor node, int centres) {
        this.graph = graph;
        this.reader = reader;
        this.node = node;
        this.idBound = graph.nodeIdBound();
        this.tuple = new long[centres];
    }

    /** Most frequent first, then by type string. Exact if there are no more tuples than the sample would have. */
    public static List<Frequency> estimate(
            Graph graph, int radius, int centres, View view, double lambda, double confidence, long seed) {
        TypeReader.checkCentres(centres);
        long sampleSize = sampleSize(lambda, confidence);
        try (TypeReader reader = new TypeReader(graph, radius, view);
                NodeCursor node = graph.nodeCursor()) {
            TypeFrequencies frequencies = new TypeFrequencies(graph, reader, node, centres);
            graph.guard().report(() -> "sampling, " + frequencies.total + " of " + sampleSize + " tuples");
            boolean exact = frequencies.tally(sampleSize, new SplittableRandom(seed));
            return frequencies.result(exact ? 0 : lambda);
        }
    }

    static long sampleSize(double lambda, double confidence) {
        if (!(lambda > 0 && confidence > 0 && confidence < 1)) {
            throw new ApproxException("lambda must be above 0, and confidence between 0 and 1, but they are " + lambda
                    + " and " + confidence + ".");
        }
        double spread = 1 + Math.sqrt(-Math.log1p(-confidence) / 2);
        double size = Math.ceil(Math.pow(spread / lambda, 2));
        if (size > MAX_SAMPLE) {
            BigDecimal least =
                    BigDecimal.valueOf(spread / Math.sqrt(MAX_SAMPLE - 1)).round(new MathContext(2, RoundingMode.UP));
            throw new ApproxException(String.format(
                    Locale.ROOT,
                    "lambda %s needs a sample above the limit of %,d tuples. Use a lambda of %s or more.",
                    lambda,
                    MAX_SAMPLE,
                    least.toPlainString()));
        }
        return Math.max(1, (long) size);
    }

    /** Returns whether every tuple was read. */
    private boolean tally(long sampleSize, SplittableRandom random) {
        long[] nodes = allNodes(sampleSize, random.nextLong());
        if (nodes == null) {
            tallySample(sampleSize, () -> drawNode(random));
            return false;
        }
        if (Math.pow(nodes.length, tuple.length) > sampleSize) {
            tallySample(sampleSize, () -> nodes[random.nextInt(nodes.length)]);
            return false;
        }
        long tuples = (long) Math.pow(nodes.length, tuple.length);
        for (long index = 0; index < tuples; index++) {
            long rest = index;
            for (int position = tuple.length - 1; position >= 0; position--) {
                tuple[position] = nodes[(int) (rest % nodes.length)];
                rest /= nodes.length;
            }
            tallyTuple();
        }
        return true;
    }

    /**
     * The sorted ids, or null if there are more than {@code most}. A count that includes hidden nodes is not consulted,
     * so the result tells nothing of it. The ids are then tried in random order, which costs no more than the sample.
     */
    private long @Nullable [] allNodes(long most, long seed) {
        boolean counted = graph.countsAreExact();
        if (counted && graph.nodeCount(Graph.ANY) > most) {
            return null;
        }
        if (idBound == 0 || (counted && graph.nodeCount(Graph.ANY) == 0)) {
            return new long[0];
        }
        Permutation shuffled = new Permutation(idBound, seed);
        LongArrayList nodes = new LongArrayList();
        for (long index = 0; index < idBound && nodes.size() <= most; index++) {
            long id = counted ? index : shuffled.at(index);
            if (node.seek(id)) {
                graph.guard().charge(BYTES_PER_LISTED_NODE);
                nodes.add(id);
            }
        }
        return nodes.size() > most ? null : nodes.toSortedArray();
    }

    private long drawNode(SplittableRandom random) {
        for (long misses = 0; misses / HOPELESS_ROUNDS < idBound; misses++) {
            long id = random.nextLong(idBound);
            if (node.seek(id)) {
                return id;
            }
        }
        throw nodesVanished();
    }

    private void tallySample(long sampleSize, LongSupplier nodes) {
        // A tuple is drawn again if another transaction has just deleted one of its nodes.
        for (long draws = 0; total < sampleSize; draws++) {
            if (draws / HOPELESS_ROUNDS > sampleSize) {
                throw nodesVanished();
            }
            Arrays.setAll(tuple, position -> nodes.getAsLong());
            tallyTuple();
        }
    }

    private static ApproxException nodesVanished() {
        return new ApproxException("Nearly all nodes were deleted while their types were sampled. Call again.");
    }

    private void tallyTuple() {
        reader.read(tuple).ifPresent(type -> {
            tallies.computeIfAbsent(type.toString(), this::newTally).count++;
            total++;
        });
    }

    private Tally newTally(String type) {
        graph.guard().charge(BYTES_PER_TYPE + type.length() + (long) BYTES_PER_CENTRE * tuple.length);
        return new Tally(tuple);
    }

    private List<Frequency> result(double error) {
        return tallies.entrySet().stream()
                .map(entry -> {
                    graph.guard().check();
                    double share = (double) entry.getValue().count / total;
                    return new Frequency(
                            entry.getKey(),
                            share,
                            Math.max(0, share - error),
                            Math.min(1, share + error),
                            entry.getValue().example);
                })
                .sorted(Comparator.comparingDouble(Frequency::frequency)
                        .reversed()
                        .thenComparing(Frequency::type))
                .toList();
    }
}
