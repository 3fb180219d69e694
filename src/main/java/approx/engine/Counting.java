package approx.engine;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.oracle.Graph;
import approx.oracle.TimeLimitException;
import approx.plan.CountStore;
import approx.plan.Part;
import approx.sampling.Interval;
import approx.sampling.Mix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code approx.count}: breaks a query into leaves, and refines the weakest until the interval is narrow enough. */
public final class Counting {
    /** Past this many leaves, a disconnected part is sampled as a whole and not broken up further. */
    private static final int MOST_LEAVES = 512;

    /** Each overlap rules out all earlier ones and is split in turn, so many cost more to plan than they save. */
    private static final int MOST_OVERLAPS = 48;

    /** Each leaf keeps its threads' cursors, so only a few may have any. */
    private static final int MOST_PARALLEL_LEAVES = 32;

    private final Call call;
    private final Graph graph;
    private final Leaf.Effort effort;
    private final List<Leaf> leaves = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Tally tally;
    private boolean assumed;
    private double additiveError = Double.POSITIVE_INFINITY;

    /** @param count empty unless the count is exact and fits */
    public record Result(
            Interval interval,
            boolean exact,
            OptionalLong count,
            boolean proved,
            boolean assumed,
            boolean converged,
            long probes,
            List<String> warnings) {
        /** For a call that ran out of time before it had a query to count. */
        public static Result outOfTime() {
            return new Result(
                    Interval.UNKNOWN, false, OptionalLong.empty(), false, false, false, 0, List.of(OUT_OF_TIME));
        }
    }

    private static final String OUT_OF_TIME =
            "timeLimitMs passed before the asked precision was reached. The interval is the one so far.";

    private Counting(Call call) {
        this.call = call;
        this.graph = call.graph();
        this.effort = new Leaf.Effort(call.config(), graph.nodeIdBound());
    }

    public static Result of(Call call) {
        Counting counting = new Counting(call);
        boolean converged = false;
        try {
            converged = counting.run();
        } catch (TimeLimitException timeUp) {
            counting.warnings.add(OUT_OF_TIME);
        } finally {
            counting.leaves.forEach(Leaf::close);
        }
        return counting.result(converged);
    }

    private boolean run() {
        warnings.addAll(MissingNames.of(graph, call.prepared().query()));
        Partition partition = call.config().partition();
        Branches branches = new Branches(call, partition.count() > 1, null);
        assumed = branches.isAssumed();
        List<Tally> terms = new ArrayList<>();
        int components = 0;
        for (Branches.Piece piece : branches.pieces()) {
            components = Math.max(components, piece.part().components().size());
            // A sentence has one candidate without a leader, which goes to the first partition.
            if (partition.index() == 0 || !piece.part().components().isEmpty()) {
                terms.add(tally(piece.part(), piece.branch().gate(), Share.of(graph, piece.part(), partition)));
            }
        }
        Optional<Double> lambda = call.config().find(Key.LAMBDA);
        if (lambda.isPresent()) {
            additiveError = lambda.get() * components * Math.pow(GraphFacts.nodesAtLeast(graph), components);
        }
        effort.failureEach = call.failure() / Math.max(1, leaves.size());
        effort.concurrency = leaves.size() > MOST_PARALLEL_LEAVES ? 1 : effort.concurrency;
        Tally total = new Tally.Sum(terms);
        tally = total;
        return refine(total);
    }

    private Tally tally(Part part, @Nullable RowGate gate, Share share) {
        graph.guard().check();
        boolean whole = gate == null && !share.splits(part.variables());
        OptionalLong known = whole ? CountStore.count(graph, part.variables(), part.body()) : OptionalLong.empty();
        if (known.isPresent()) {
            return new Tally.Known(known.getAsLong());
        }
        Optional<Tally> product = gate == null && part.components().size() > 1 && leaves.size() < MOST_LEAVES
                ? productLessOverlaps(part, share)
                : Optional.empty();
        return product.orElseGet(() -> {
            Leaf leaf = new Leaf(
                    graph, part, gate, share, effort, Mix.of(call.config().seed(), leaves.size()));
            leaves.add(leaf);
            return leaf;
        });
    }

    /**
     * Counts each component alone, and takes off the tuples that break a condition between components. That works
     * where breaking it brings them together, as with "not adjacent", so that those tuples are few and connected.
     */
    private Optional<Tally> productLessOverlaps(Part part, Share share) {
        List<Part> components = IntStream.range(0, part.components().size())
                .mapToObj(part::component)
                .toList();
        Formula cross = part.crossConditions();
        Formula own = Formulas.and(components.stream().map(Part::body).toList());
        List<Part> overlaps =
                Part.split(part.variables(), Formulas.and(own, Formulas.not(cross)), MOST_OVERLAPS, graph.guard());
        boolean simpler = overlaps.stream()
                .allMatch(overlap -> overlap.components().size() < components.size()
                        || overlap.crossConditions().equals(Formula.TRUE));
        if (!simpler) {
            return Optional.empty();
        }
        List<Tally> factors = components.stream()
                .map(component -> tally(component, null, share))
                .toList();
        List<Tally> less =
                overlaps.stream().map(overlap -> tally(overlap, null, share)).toList();
        return Optional.of(new Tally.Difference(new Tally.Product(factors), new Tally.Sum(less)));
    }

    private boolean refine(Tally total) {
        while (total.exact().isEmpty()) {
            Interval interval = total.interval();
            double allowed = Math.min(
                    additiveError,
                    call.config()
                            .relativeError()
                            .map(error -> error * interval.estimate())
                            .orElse(additiveError));
            Optional<Leaf> unsettled =
                    leaves.stream().filter(leaf -> !leaf.isSettled()).findFirst();
            if (unsettled.isEmpty() && allowed > 0 && interval.halfWidth() <= allowed) {
                return true;
            }
            double factor = narrowing(unsettled.isPresent(), allowed > 0 ? allowed / interval.halfWidth() : 0);
            if (!unsettled.or(total::weakest).orElseThrow().refine(factor)) {
                warnings.add("maxProbes (" + effort.maxProbes + ") was reached before the asked precision."
                        + " Raise it, or allow a larger error.");
                return false;
            }
        }
        return true;
    }

    /** The factor by which to narrow the next leaf, given that by which the whole is too wide. 0 asks for a sweep. */
    private double narrowing(boolean unsettled, double ofTheWhole) {
        if (call.config().relativeError().equals(Optional.of(0.0))) {
            return 0;
        }
        // Until all leaves have an interval the whole says nothing, and then one leaf need not close the gap alone.
        return unsettled ? 1 : Math.max(ofTheWhole, leaves.size() > 1 ? 0.5 : 1e-9);
    }

    private Result result(boolean converged) {
        Optional<BigInteger> swept = tally == null ? Optional.empty() : tally.exact();
        Interval interval = swept.map(count -> Interval.exactly(count.doubleValue()))
                .orElse(tally == null ? Interval.UNKNOWN : tally.interval());
        boolean exact = swept.isPresent() && !assumed;
        if (swept.isEmpty() && interval.estimate() == 0 && effort.probes > 0) {
            warnings.add("No answer was seen in the sample. That does not show that there is none: see upper.");
        }
        if (leaves.stream().anyMatch(Leaf::isBlind)) {
            warnings.add("The graph has hubs that a sample cannot reach in this store format, so there is no upper"
                    + " bound short of an exact count.");
        }
        OptionalLong count = exact && swept.get().bitLength() < Long.SIZE
                ? OptionalLong.of(swept.get().longValue())
                : OptionalLong.empty();
        boolean proved = exact || (tally != null && effort.maxDegree.isPresent());
        return new Result(interval, exact, count, proved, assumed, converged, effort.probes, warnings);
    }
}
