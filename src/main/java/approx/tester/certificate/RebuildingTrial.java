package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.NodeSample;
import java.util.BitSet;
import java.util.Optional;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.map.mutable.primitive.LongBooleanHashMap;

/** Shows on a sample that so few nodes lie in bad components that {@link Rebuilding} fits the budget. */
final class RebuildingTrial {
    private static final int BYTES_A_NODE = 24;

    /** About what walking a component and judging it takes. */
    private static final int READS_A_NODE = 8;

    /** Beyond these, a sample that has more than half the affordable share of hits is given up. */
    private static final int EARLY_HITS = 3;

    private final Evidence evidence;
    private final Obligation obligation;
    private final double failure;
    private final boolean blankIsGood;
    private final double editsPerBadNode;
    private final BitSet goodSizes = new BitSet();
    private final LongBooleanHashMap isBad = new LongBooleanHashMap();
    private long goodNodes;

    RebuildingTrial(Evidence evidence, Obligation obligation, double failure) {
        this.failure = failure;
        this.evidence = evidence;
        this.obligation = obligation;
        blankIsGood = obligation.bounds().stream()
                .noneMatch(bound -> Blanking.isLedByBlank(
                        bound.population(), evidence.graph().guard()));
        goodSizes.set(1, blankIsGood);
        editsPerBadNode = (blankIsGood ? 1.0 : 2.0) * (double) obligation.size().degree() + obligation.unary();
    }

    private double readsLeft() {
        return obligation.lastRead() - (double) evidence.reads();
    }

    Optional<Rebuilding> run() {
        double largestShare = obligation.editsPerNode() / editsPerBadNode;
        double fewestDraws = NodeSample.size(0, largestShare, failure);
        if (!(fewestDraws <= readsLeft())
                || !obligation.bounds().stream()
                        .allMatch(it ->
                                FormulaShape.holdsForCopies(it.population().body()))) {
            return Optional.empty();
        }
        NodeSample sample = evidence.sampleOfAllNodes(0, this::isInBadComponent);
        while (!sample.isExhausted()
                && readsLeft() > 0
                && sample.hits() <= EARLY_HITS + largestShare * (double) sample.drawn() / 2) {
            sample.step();
            if (sample.drawn() % 32 == 0 && sample.showsShareBelow(largestShare, failure)) {
                Optional<Rebuilding> certificate = conclude(sample);
                if (certificate.isPresent() || (double) sample.drawn() > 8 * fewestDraws) {
                    return certificate;
                }
            }
        }
        return Optional.empty();
    }

    private boolean isInBadComponent(long node) {
        if (isBad.containsKey(node)) {
            return isBad.get(node);
        }
        int largest = (int) Math.min(Rebuilding.LARGEST_COMPONENT, readsLeft() / READS_A_NODE);

        Optional<LongSet> component = evidence.neighbourhoods().components(new long[] {node}, largest);
        boolean bad = component.filter(this::isGood).isEmpty();

        component.ifPresent(nodes -> {
            evidence.charge((long) BYTES_A_NODE * nodes.size());
            nodes.each(member -> isBad.put(member, bad));
            if (!bad) {
                goodSizes.set(nodes.size());
                goodNodes += nodes.size();
            }
        });
        return bad;
    }

    private boolean isGood(LongSet component) {
        for (Global bound : obligation.bounds()) {
            if (component.anySatisfy(node -> evidence.about(bound).ledBy(node) > 0)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Components whose size the divisor does not divide count as bad. None was drawn, but the divisor was chosen from
     * the sample, so the failure is shared among all divisors.
     */
    private Optional<Rebuilding> conclude(NodeSample sample) {
        int divisor = goodSizes.stream().reduce(0, RebuildingTrial::greatestCommonDivisor);
        if (divisor == 0 || (divisor > 1 && !obligation.size().nodesAreExact())) {
            return Optional.empty();
        }
        Planting planting = obligation.planting();
        long toGiveUp = firstOfAllSums(divisor) + planting.nodes();
        boolean givesUp = !blankIsGood || toGiveUp > 0;
        double fixedEdits =
                planting.edits() + (givesUp ? (double) (toGiveUp + goodSizes.length()) * editsPerBadNode : 0);
        double share = (obligation.editsPerNode()
                        - fixedEdits / (double) obligation.size().nodes())
                / editsPerBadNode;
        return share > 0 && sample.showsShareBelow(share, failure / (divisor * (divisor + 1.0)))
                ? Optional.of(new Rebuilding(divisor, givesUp ? goodNodes - toGiveUp : Long.MAX_VALUE))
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
