package approx.intersect;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.FormulaTraversal;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.sampling.Mix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thread's count of the matches that have a given node at the root of an order: exactly, or by an estimate.
 *
 * <p>The estimate keeps a few partial matches, extends them all by one step, and draws the next few from all their
 * children together, systematically and in proportion to a guess at their matches. Each carries the inverse of its
 * chance, so the sum is unbiased (sequential Monte Carlo; Chen's heuristic sampling, 1992). Unlike single walks, a
 * partial match that dies leaves its place to the children of another, which is what a long pattern needs.
 */
final class PatternCounter implements AutoCloseable {
    /** Doubles count exactly below this. */
    private static final double MOST_EXACT = 0x1.0p53;

    /** A count takes work in id order to be half as dear as random work, which here it is not. */
    private static final double SWEEP_PENALTY = 2;

    private final PlainPattern pattern;
    private final Intersection intersection;
    private final RelationshipChoices choices;
    private final @Nullable Matcher rest;
    private final int[] restPlaces;
    private final long[] restNodes;
    private final int[] ends;
    private final double[] factors;
    private PartialMatch[] current;
    private PartialMatch[] next;
    private long workLimit;
    private double exactWork;

    private static final class PartialMatch {
        final long[] nodes;

        /** The inverse of its chance. */
        double scale;

        /** The ways to choose its relationships, if they need not differ. */
        double multiplicity;

        double guess;
        boolean repeats;

        PartialMatch(int places) {
            nodes = new long[places];
        }
    }

    /** @param width the partial matches that an estimate keeps */
    PatternCounter(Graph graph, PlainPattern pattern, NeighbourLists lists, int width) {
        this.pattern = pattern;
        choices = new RelationshipChoices(pattern, lists);
        intersection = new Intersection(pattern, lists, choices, graph.guard());
        List<Var> free = List.copyOf(FormulaTraversal.free(pattern.rest()));
        rest = pattern.hasRest() ? Matcher.of(graph, free, List.of(), pattern.rest(), GlobalCounts.NONE) : null;
        restPlaces = free.stream().mapToInt(pattern.nodes()::indexOf).toArray();
        restNodes = new long[restPlaces.length];
        ends = new int[width];
        factors = new double[width];
        current = Stream.generate(() -> new PartialMatch(pattern.nodes().size()))
                .limit(width)
                .toArray(PartialMatch[]::new);
        next = Stream.generate(() -> new PartialMatch(pattern.nodes().size()))
                .limit(width)
                .toArray(PartialMatch[]::new);
    }

    /** Too low if {@link #work} passes the limit. */
    long count(JoinOrder order, NodeWeights weights, long root, long limit) {
        long[] nodes = current[0].nodes;
        nodes[order.root()] = root;
        workLimit = limit;
        intersection.truncate(0);
        double count = weights.of(order.root(), root) > 0 ? count(order.steps(), 1, weights, nodes, 1, false) : 0;
        if (count >= MOST_EXACT) {
            throw new ApproxException(
                    "One node is in more than 2^53 matches, too many to count exactly. Allow a relativeError above 0.");
        }
        return (long) count;
    }

    private double count(
            List<JoinOrder.Extension> steps,
            int depth,
            NodeWeights weights,
            long[] nodes,
            double multiplicity,
            boolean repeats) {
        if (depth == steps.size()) {
            return rows(nodes, multiplicity, repeats);
        }
        int from = intersection.size();
        intersection.extend(steps.get(depth), nodes, weights);
        int place = steps.get(depth).node();
        double count = 0;
        for (int child = from; child < intersection.size() && intersection.work() <= workLimit; child++) {
            nodes[place] = intersection.child(child);
            count += count(
                    steps,
                    depth + 1,
                    weights,
                    nodes,
                    multiplicity * intersection.multiplicity(child),
                    repeats || intersection.repeats(child));
        }
        intersection.truncate(from);
        return count;
    }

    private double rows(long[] nodes, double multiplicity, boolean repeats) {
        double rows = repeats ? choices.count(pattern.links(), nodes) : multiplicity;
        if (rest == null || rows == 0) {
            return rows;
        }
        Arrays.setAll(restNodes, index -> nodes[restPlaces[index]]);
        return rest.holds(restNodes) ? rows : 0;
    }

    double estimate(JoinOrder order, NodeWeights weights, long root, long bits) {
        PartialMatch start = current[0];
        start.nodes[order.root()] = root;
        start.scale = 1;
        start.multiplicity = 1;
        start.guess = weights.of(order.root(), root);
        start.repeats = false;
        exactWork = 1;
        int alive = start.guess > 0 ? 1 : 0;
        for (int depth = 1; depth < order.steps().size() && alive > 0; depth++) {
            JoinOrder.Extension step = order.steps().get(depth);
            double mass = extendAll(step, weights, alive);
            if (depth == order.steps().size() - 1 && rest == null) {
                return sumOfAllChildren(step, alive);
            }
            alive = resample(step, alive, mass, Mix.unit(Mix.of(bits, depth)));
        }
        double rows = 0;
        for (int index = 0; index < alive; index++) {
            PartialMatch match = current[index];
            exactWork += match.scale * pattern.nodes().size();
            rows += match.scale * rows(match.nodes, match.multiplicity, match.repeats);
        }
        return rows;
    }

    /** Returns the sum of the children's guesses. */
    private double extendAll(JoinOrder.Extension step, NodeWeights weights, int alive) {
        intersection.truncate(0);
        double mass = 0;
        for (int index = 0; index < alive; index++) {
            PartialMatch parent = current[index];
            int from = intersection.size();
            long before = intersection.work();
            intersection.extend(step, parent.nodes, weights);
            exactWork += parent.scale * (double) (intersection.work() - before);
            ends[index] = intersection.size();
            factors[index] = parent.guess / weights.expected(step, parent.nodes);
            for (int child = from; child < ends[index]; child++) {
                mass += mass(index, child);
            }
        }
        return mass;
    }

    private double mass(int parent, int child) {
        return current[parent].scale
                * current[parent].multiplicity
                * intersection.multiplicity(child)
                * factors[parent]
                * intersection.weight(child);
    }

    private double sumOfAllChildren(JoinOrder.Extension step, int alive) {
        double rows = 0;
        for (int index = 0, child = 0; index < alive; index++) {
            PartialMatch parent = current[index];
            for (; child < ends[index]; child++) {
                parent.nodes[step.node()] = intersection.child(child);
                rows += parent.scale
                        * rows(
                                parent.nodes,
                                parent.multiplicity * intersection.multiplicity(child),
                                parent.repeats || intersection.repeats(child));
            }
        }
        return rows;
    }

    /** Makes some children the current partial matches, all if they fit, and returns their number. */
    private int resample(JoinOrder.Extension step, int alive, double mass, double offset) {
        boolean all = intersection.size() <= next.length;
        double stride = mass / next.length;
        double point = offset * stride;
        double sum = 0;
        int kept = 0;
        for (int index = 0, child = 0; index < alive; index++) {
            for (; child < ends[index] && kept < next.length; child++) {
                double own = mass(index, child);
                int picks = 0;
                for (sum += own; !all && point < sum; point += stride) {
                    picks++;
                }
                if (all || picks > 0) {
                    adopt(next[kept++], step, index, child, all ? 1 : picks * stride / own);
                }
            }
        }
        PartialMatch[] spare = current;
        current = next;
        next = spare;
        return kept;
    }

    private void adopt(PartialMatch into, JoinOrder.Extension step, int index, int child, double scale) {
        PartialMatch parent = current[index];
        System.arraycopy(parent.nodes, 0, into.nodes, 0, into.nodes.length);
        into.nodes[step.node()] = intersection.child(child);
        into.scale = parent.scale * scale;
        into.multiplicity = parent.multiplicity * intersection.multiplicity(child);
        into.guess = factors[index] * intersection.weight(child);
        into.repeats = parent.repeats || intersection.repeats(child);
    }

    /** An estimate, from the last estimate, of the work of the exact count. */
    double exactWork() {
        return SWEEP_PENALTY * exactWork;
    }

    long work() {
        return intersection.work() + (rest == null ? 0 : rest.work());
    }

    @Override
    public void close() {
        intersection.release();
        if (rest != null) {
            rest.close();
        }
    }
}
