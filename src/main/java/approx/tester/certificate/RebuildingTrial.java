package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.oracle.Graph;
import approx.sampling.Mix;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.SampleSettings;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongDoubleHashMap;

/**
 * Measures on a sample whether {@link Rebuilding} fits the budget.
 *
 * <p>Each node bears a share of the edits: half of its piece's cuts, spread evenly, or in a bad piece all that it
 * takes to rebuild a node. The mean share must be below a bound b. We bet on that: a draw with share x multiplies the
 * wealth by 1 + stake·(b - x), which is fair or worse if the mean is b or more. By Ville's inequality the wealth then
 * reaches 1 / failure with probability below failure, whenever we stop. It grows with b, so b may be chosen late.
 */
final class RebuildingTrial {
    /** The share of the wealth that the dearest draw loses. */
    private static final double RISK = 0.8;

    private static final double HOPELESS_LOG_WEALTH = -8;
    private static final int MOST_DRAWS_OVER_FEWEST = 8;
    private static final int DRAWS_BETWEEN_CHECKS = 32;
    private static final int BYTES_A_NODE = 40;

    private final Evidence evidence;
    private final GraphSize graphSize;
    private final List<Global> bounds;
    private final Planting planting;
    private final CutRule rule;
    private final Pieces pieces;
    private final double dearest;
    private final BitSet goodSizes = new BitSet();
    private final LongDoubleHashMap knownShares = new LongDoubleHashMap();
    private final DoubleArrayList shares = new DoubleArrayList();
    private long goodNodes;

    private RebuildingTrial(
            Evidence evidence, GraphSize graphSize, List<Global> bounds, int unary, Planting planting, CutRule rule) {
        this.evidence = evidence;
        this.graphSize = graphSize;
        this.bounds = bounds;
        this.planting = planting;
        this.rule = rule;
        this.pieces =
                new Pieces(rule, evidence.neighbourhoods(), evidence.graph().guard());
        boolean blankIsGood = bounds.stream()
                .noneMatch(bound -> Blanking.isLedByBlank(
                        bound.population(), evidence.graph().guard()));
        goodSizes.set(1, blankIsGood);
        dearest = (blankIsGood ? 1.0 : 2.0) * graphSize.degree() + unary;
    }

    static Optional<Rebuilding> run(
            Evidence evidence, GraphSize graphSize, List<Global> bounds, int unary, Planting planting, double failure) {
        if (!bounds.stream()
                .allMatch(
                        bound -> FormulaShape.holdsForCopies(bound.population().body()))) {
            return Optional.empty();
        }
        SampleSettings settings = evidence.settings();
        CutRule trees = CutRule.forTrees(settings.eps() * graphSize.degree(), settings.seed());
        return new RebuildingTrial(evidence, graphSize, bounds, unary, planting, trees)
                .measure(failure / 2)
                .or(() -> new RebuildingTrial(evidence, graphSize, bounds, unary, planting, CutRule.intoComponents())
                        .measure(failure / 2));
    }

    private Optional<Rebuilding> measure(double failure) {
        double budget = evidence.settings().eps() * graphSize.degree();
        double fewestDraws = Math.log(2 / failure) / gain(budget, 0);
        if (!(fewestDraws <= graphSize.nodes())) {
            return Optional.empty();
        }
        boolean blankIsGood = goodSizes.get(1);
        SplittableRandom random =
                new SplittableRandom(Mix.of(evidence.settings().seed(), rule.longArm()));
        double logWealth = 0;
        while (logWealth > HOPELESS_LOG_WEALTH && shares.size() < MOST_DRAWS_OVER_FEWEST * fewestDraws) {
            for (int draw = 0; draw < DRAWS_BETWEEN_CHECKS && logWealth > HOPELESS_LOG_WEALTH; ) {
                long node = random.nextLong(evidence.graph().nodeIdBound());
                if (evidence.neighbourhoods().exists(node, Graph.ANY)) {
                    evidence.charge(Double.BYTES);
                    shares.add(share(node));
                    logWealth += gain(budget, shares.getLast());
                    draw++;
                }
            }
            if (logWealth >= Math.log(2 / failure) && !goodSizes.isEmpty()) {
                Optional<Rebuilding> certificate = conclude(budget, blankIsGood, failure);
                if (certificate.isPresent()) {
                    return certificate;
                }
            }
        }
        return Optional.empty();
    }

    private double gain(double bound, double share) {
        return Math.log1p(RISK / dearest * (bound - share));
    }

    private double share(long node) {
        if (knownShares.containsKey(node)) {
            return knownShares.get(node);
        }
        Optional<Pieces.Piece> found = pieces.around(node);
        if (found.isEmpty()) {
            evidence.addProbes(rule.largestPiece());
            return dearest;
        }
        Pieces.Piece piece = found.get();
        int size = piece.nodes().size();
        CutOut alone = new CutOut(evidence.graph(), piece.nodes());
        boolean good = bounds.stream().allMatch(bound -> alone.members(bound, piece.nodes()) == 0);
        if (good) {
            goodSizes.set(size);
            goodNodes += size;
        }
        double share = good ? Math.min(dearest, piece.cutEnds() / (2.0 * size)) : dearest;
        evidence.addProbes(size);
        evidence.charge((long) BYTES_A_NODE * size);
        piece.nodes().each(member -> knownShares.put(member, share));
        return share;
    }

    /**
     * Pieces whose size the divisor does not divide count as bad. None was drawn, but the divisor was chosen from the
     * sample, so the failure is shared among all divisors.
     */
    private Optional<Rebuilding> conclude(double budget, boolean blankIsGood, double failure) {
        int divisor = goodSizes.stream().reduce(0, RebuildingTrial::greatestCommonDivisor);
        long toGiveUp = firstOfAllSums(divisor) + planting.nodes();
        boolean givesUpPieces = !blankIsGood || toGiveUp > 0;
        double fixedEdits = givesUpPieces ? (toGiveUp + goodSizes.length()) * dearest + planting.edits() : 0;
        double bound = budget - fixedEdits / graphSize.nodes();
        if (bound <= 0 || (divisor > 1 && !graphSize.nodesAreExact())) {
            return Optional.empty();
        }
        double logWealth = shares.injectInto(0.0, (sum, share) -> sum + gain(bound, share));
        return logWealth >= Math.log(divisor * (divisor + 1.0) / failure)
                ? Optional.of(new Rebuilding(rule, divisor, givesUpPieces ? goodNodes - toGiveUp : Long.MAX_VALUE))
                : Optional.empty();
    }

    /** From this number on, each multiple of the divisor is a sum of good sizes. */
    private long firstOfAllSums(int divisor) {
        int[] sizes = goodSizes.stream().map(size -> size / divisor).toArray();
        BitSet sums = new BitSet();
        sums.set(0);
        int first = 0;
        for (int sum = 0; sum < first + sizes[0]; sum++) {
            evidence.graph().guard().check();
            if (!sums.get(sum)) {
                first = sum + 1;
                continue;
            }
            for (int size : sizes) {
                sums.set(sum + size);
            }
        }
        return (long) first * divisor;
    }

    private static int greatestCommonDivisor(int left, int right) {
        return right == 0 ? left : greatestCommonDivisor(right, left % right);
    }
}
