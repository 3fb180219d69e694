package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.NodeSample;
import approx.tester.stars.EditPrices;
import approx.tester.stars.Palette;
import approx.tester.stars.Star;
import approx.tester.stars.StarReader;
import approx.tester.stars.StarRule;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Learns a palette from one sample, and shows on another that few nodes are irregular. If the second meets stars that
 * the first has missed, a further round learns those too. Neither sample grows with the graph.
 */
final class RelinkingTrial {
    private static final int ROUNDS = 4;

    /** The first round learns from this many nodes over eps, and each further one from twice as many. */
    private static final double LEARNING_DRAWS = 5;

    private static final long FEWEST_LEARNING_DRAWS = 256;

    /** The first draws also read the neighbours of each new star, so fewer say nothing of the cost. */
    private static final long DRAWS_TO_JUDGE_COST = 128;

    /** The bounds on frequent stars hardly depend on their part of the failure. */
    private static final double FAILURE_OF_LEARNING = 0.1;

    /** Using only the most frequent stars makes for few types; using more makes for fewer caps. Both are tried. */
    private static final double[] LEAST_SHARES = {0.03, 0.003};

    /** The part of the budget for edits that do not grow with n. As it is fixed, so is the sample. */
    private static final double RESERVE = 0.125;

    /** With this many hits, starting again with a better palette is cheaper than drawing on. */
    private static final int MOST_HITS = 3;

    private final Evidence evidence;
    private final Obligation obligation;
    private final StarRule rule;
    private final StarReader reader;
    private final StarsAhead ahead;
    private final long firstRead;
    private final StarCounts counts = new StarCounts();
    private long draws;

    private boolean refuted;

    private RelinkingTrial(
            Evidence evidence, Obligation obligation, StarRule rule, StarReader reader, StarsAhead ahead) {
        this.evidence = evidence;
        this.obligation = obligation;
        this.rule = rule;
        this.reader = reader;
        this.ahead = ahead;
        this.firstRead = evidence.reads();
    }

    static Optional<Relinking> run(Evidence evidence, Obligation obligation, double failure) {
        return StarRule.of(
                        obligation.bounds().stream().map(Global::population).toList(),
                        evidence.graph().guard())
                .flatMap(rule -> {
                    try (StarReader reader = new StarReader(evidence.graph().checkingOnlyWalks(), rule);
                            StarsAhead ahead = new StarsAhead(evidence, rule, reader)) {
                        return new RelinkingTrial(evidence, obligation, rule, reader, ahead).run(failure);
                    }
                });
    }

    private Optional<Relinking> run(double failure) {
        long size = (long) Math.max(FEWEST_LEARNING_DRAWS, LEARNING_DRAWS / obligation.eps());
        NodeSample learning = evidence.sampleOfAllNodes(ROUNDS + 1, this::learn);
        for (int round = 0; round < ROUNDS; round++) {
            // The rounds share the failure by halves, so the first, which is mostly the only one, has the most.
            double ofRound = failure / (2 << round);
            while (learning.drawn() < size << round) {
                // No palette affords much more than half of eps in irregular nodes.
                double fewestToCome = (double) ((size << round) - learning.drawn())
                        + NodeSample.size(0, obligation.eps() / 2, ofRound);
                if (!mayDraw(learning, fewestToCome)
                        || counts.isTooVaried()
                        || (double) learning.hits() > MOST_HITS + obligation.eps() * (double) learning.drawn() / 2) {
                    return Optional.empty();
                }
                ahead.step(learning, (double) ((size << round) - learning.drawn()));
            }
            Optional<Palette> palette = bestPalette(learning.drawn(), FAILURE_OF_LEARNING * ofRound);
            if (palette.isPresent()
                    && learning.drawn() - counts.regular(palette.get()) < MOST_HITS
                    && isNearlyAll(palette.get(), round, (1 - FAILURE_OF_LEARNING) * ofRound)) {
                double reserve = RESERVE * obligation.size().budget(obligation.eps());
                return Optional.of(new Relinking(
                        rule, palette.get(), reserve - obligation.planting().edits()));
            }
        }
        return Optional.empty();
    }

    /** Whether so many more draws, at the cost of those so far, are within the allowance. */
    private boolean mayDraw(NodeSample sample, double more) {
        double each =
                Math.max(1, (double) (evidence.reads() - firstRead) / (double) Math.max(draws, DRAWS_TO_JUDGE_COST));
        return !refuted && !sample.isExhausted() && (double) evidence.reads() + more * each <= obligation.lastRead();
    }

    /** True for a node that no palette can make regular. */
    private boolean learn(long node) {
        Optional<Star> star = read(node);
        if (star.isPresent()
                && counts.count(
                        star.get(),
                        rule.seesAllRelationships()
                                ? 0
                                : evidence.neighbourhoods().degree(node))) {
            meetNeighbours(node);
        }
        return star.isEmpty() || star.get().isViolator();
    }

    /** They have the opposite ends, from which caps are made. */
    private void meetNeighbours(long node) {
        reader.arcsOf(node).forEach(arc -> reader.starOf(arc.other()).ifPresent(counts::meet));
    }

    private Optional<Star> read(long node) {
        draws++;
        Optional<Star> star = ahead.starOf(node);
        for (int i = 0; i < obligation.bounds().size(); i++) {
            if (star.isPresent() && star.get().violates(i)) {
                Global bound = obligation.bounds().get(i);
                evidence.about(bound).ledBy(node);
                refuted |= evidence.truth(bound) == AtomTruth.TRUE;
            }
        }
        return star;
    }

    /** The one that covers the sample best, and then needs the fewest draws. */
    private Optional<Palette> bestPalette(long drawn, double failure) {
        EditPrices prices = new EditPrices(
                rule.editsPerLink() / 2.0, obligation.unary(), obligation.size().degree());
        return Arrays.stream(LEAST_SHARES)
                .mapToObj(share -> counts.material(drawn, share, obligation.size(), failure))
                .distinct()
                .filter(material -> !material.frequent().isEmpty())
                .flatMap(material ->
                        Palette.of(
                                rule,
                                prices,
                                material,
                                obligation.editsPerNode(),
                                evidence.graph().guard())
                                .stream())
                .max(Comparator.comparingLong(counts::regular).thenComparingDouble(this::affordableShare));
    }

    private double affordableShare(Palette palette) {
        return palette.affordableShare((1 - RESERVE) * obligation.editsPerNode());
    }

    private boolean isNearlyAll(Palette palette, int round, double failure) {
        Map<Star, Boolean> regular = new HashMap<>();
        NodeSample sample = evidence.sampleOfAllNodes(round + 1, node -> {
            Optional<Star> star = read(node);
            boolean hit = star.isEmpty() || !regular.computeIfAbsent(star.get(), palette::isRegular);
            if (hit && star.isPresent()) {
                counts.meet(star.get());
                meetNeighbours(node);
            }
            return hit;
        });
        double share = affordableShare(palette);
        while (!sample.showsShareBelow(share, failure)) {
            double more = NodeSample.size(sample.hits(), share, failure) - (double) sample.drawn();
            boolean againIsCheaper = sample.hits() >= MOST_HITS && more > NodeSample.size(0, share, failure);
            if (againIsCheaper || !mayDraw(sample, more)) {
                return false;
            }
            ahead.step(sample, more);
        }
        return true;
    }
}
