package approx.tester.stars;

import approx.logic.Formula;
import approx.logic.Population;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.tester.evidence.FormulaShape;
import approx.tester.stars.Star.Colour;
import approx.tester.stars.Star.End;
import approx.tester.stars.Star.Kind;
import approx.tester.stars.StarCondition.Arithmetic;
import approx.tester.stars.StarCondition.Distinct;
import approx.tester.stars.StarCondition.PatternStep;
import approx.tester.stars.StarCondition.TreePattern;
import approx.value.Entities;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/**
 * The "at most" bounds of a clause, as a condition that each node can check from what its neighbours tell it.
 *
 * <p>A step's message along a relationship is the number of matches, up to a cap, that the rest of its pattern has
 * behind the neighbour. It depends only on the neighbour's colour and on the messages of deeper steps. So if the two
 * ends of every relationship in a graph are opposite, then by induction on the depth all messages are true, and each
 * node's star says whether it is a violator. That needs a graph with no cycle of up to {@link #longestCycle}
 * relationships, where a formula cannot tell a neighbourhood from its unfolding into a tree.
 */
public final class StarRule {
    /** The variables of tests: a node, or a step's start, relationship and end. No query has their ids. */
    static final Var FROM = Var.node(-1, "from");

    static final Var OVER = Var.relationship(-2, "over");
    static final Var TO = Var.node(-3, "to");

    private static final Comparator<End> CANONICAL = Comparator.comparingLong(
                    (End end) -> end.kind().forward())
            .thenComparingLong(end -> end.kind().backward())
            .thenComparingLong(End::incoming)
            .thenComparingInt(end -> end.kind().hashCode());

    private final List<StarCondition> violations;
    private final List<Formula> tests;
    private final List<PatternStep> steps;
    private final List<List<String>> typesOfAtoms;
    private final int longestCycle;
    private final int[] offsets;

    /** A node as a pattern sees it. Its arcs are its relationships, numbered from 0. */
    interface Node {
        long tests();

        int arcs();

        /** Tells the arc from the node's others. */
        long arcId(int arc);

        /** 0 if the step cannot take the arc. */
        int message(int arc, int step);
    }

    /** Ends an evaluation that would take too long, as at a hub, or that fails on a value. */
    static final class NoStar extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NoStar() {
            super(null, null, false, false);
        }
    }

    StarRule(
            List<StarCondition> violations,
            List<Formula> tests,
            List<PatternStep> steps,
            List<List<String>> typesOfAtoms,
            int longestCycle) {
        this.violations = violations;
        this.tests = tests;
        this.steps = steps;
        this.typesOfAtoms = typesOfAtoms;
        this.longestCycle = longestCycle;
        offsets = new int[steps.size() + 1];
        for (int step = 0; step < steps.size(); step++) {
            offsets[step + 1] = offsets[step]
                    + Integer.SIZE
                    - Integer.numberOfLeadingZeros(steps.get(step).cap());
        }
    }

    /** Empty if some population is not made of tree patterns, or their messages do not fit one word. */
    public static Optional<StarRule> of(List<Population> violators, Guard guard) {
        return StarRuleCompiler.compile(violators, guard)
                .filter(rule -> Math.max(rule.offsets[rule.steps.size()], rule.tests.size()) < Long.SIZE)
                .filter(rule -> violators.size() < Long.SIZE);
    }

    /** Conditions on {@link #FROM}. A colour has a bit for each. */
    public List<Formula> tests() {
        return tests;
    }

    List<PatternStep> steps() {
        return steps;
    }

    /** Whether a star has an end for each of its node's relationships. */
    public boolean seesAllRelationships() {
        return typesOfAtoms.contains(List.<String>of());
    }

    boolean readsRelationships() {
        return !typesOfAtoms.isEmpty();
    }

    /** The relationship types that the rule sees, if it reads any; none means all. */
    List<String> types() {
        return seesAllRelationships()
                ? List.of()
                : typesOfAtoms.stream().flatMap(List::stream).distinct().toList();
    }

    /** The longest cycle that the rule could notice. It is at least 1: no repair makes a self-loop. */
    public int longestCycle() {
        return longestCycle;
    }

    /** The keys of the properties that steps read, of nodes or of relationships. */
    List<String> keysOfSteps(boolean ofNodes) {
        return steps.stream()
                .flatMap(step -> step.filter().stream())
                .flatMap(literal -> FormulaShape.terms(literal).stream())
                .filter(term -> term instanceof Term.Property it && it.entity().isNode() == ofNodes)
                .map(term -> ((Term.Property) term).key())
                .distinct()
                .toList();
    }

    /** The edits that make one relationship: itself, and the properties that the rule reads. */
    public int editsPerLink() {
        return 1 + keysOfSteps(false).size();
    }

    long packed(int step, int message) {
        return (long) message << offsets[step];
    }

    /** The star of a node with these kinds and incoming messages. The outgoing ones are ignored, and worked out. */
    Star star(Colour colour, List<End> given) {
        List<End> arcs = new ArrayList<>(given);
        arcs.sort(CANONICAL);
        Node node = new GivenNode(colour.tests(), arcs);
        PatternCounter counter = new PatternCounter();
        List<End> ends = new ArrayList<>(arcs.size());
        for (int arc = 0; arc < arcs.size(); arc++) {
            Kind kind = arcs.get(arc).kind();
            long outgoing = 0;
            for (long left = kind.backward(); left != 0; left &= left - 1) {
                int step = Long.numberOfTrailingZeros(left);
                outgoing |= packed(step, counter.message(step, node, arc));
            }
            ends.add(new End(kind, arcs.get(arc).incoming(), outgoing));
        }
        long violated = 0;
        for (int bound = 0; bound < violations.size(); bound++) {
            violated |= counter.holds(violations.get(bound), node, -1) ? 1L << bound : 0;
        }
        return new Star(colour, List.copyOf(ends), violated);
    }

    private final class GivenNode implements Node {
        private final long passed;
        private final List<End> ends;

        GivenNode(long passed, List<End> ends) {
            this.passed = passed;
            this.ends = ends;
        }

        @Override
        public long tests() {
            return passed;
        }

        @Override
        public int arcs() {
            return ends.size();
        }

        @Override
        public long arcId(int arc) {
            return arc;
        }

        @Override
        public int message(int arc, int step) {
            return (int) ((ends.get(arc).incoming() & ((1L << offsets[step + 1]) - 1)) >>> offsets[step]);
        }
    }

    /** Evaluates the patterns of one star, and throws {@link NoStar} if that takes many turns. */
    final class PatternCounter {
        private static final int MOST_TURNS = 50_000;

        private int turns;

        /** What a step finds at a node that it has entered by an arc. */
        int message(int step, Node node, long entry) {
            return matches(
                    steps.get(step).target(), node, entry, steps.get(step).cap());
        }

        private int matches(TreePattern pattern, Node node, long entry, int cap) {
            if (!holds(pattern.condition(), node, entry)) {
                return 0;
            }
            if (pattern.steps().isEmpty()) {
                return 1;
            }
            long[] taken = new long[pattern.steps().size() + 1];
            taken[0] = entry;
            return extensions(pattern, node, taken, 0, cap);
        }

        /** {@code taken} has the entry, then the arcs of the steps before {@code next}. */
        private int extensions(TreePattern pattern, Node node, long[] taken, int next, int cap) {
            if (next == pattern.steps().size()) {
                return 1;
            }
            long total = 0;
            for (int arc = 0; arc < node.arcs() && total < cap; arc++) {
                if (++turns > MOST_TURNS) {
                    throw new NoStar();
                }
                taken[next + 1] = node.arcId(arc);
                long beyond = isDistinct(pattern, taken, next)
                        ? node.message(arc, pattern.steps().get(next))
                        : 0;
                total += beyond == 0 ? 0 : beyond * extensions(pattern, node, taken, next + 1, cap);
            }
            return (int) Math.min(total, cap);
        }

        private boolean isDistinct(TreePattern pattern, long[] taken, int step) {
            for (Distinct pair : pattern.distinct()) {
                if (pair.later() == step && taken[pair.earlier() + 1] == taken[step + 1]) {
                    return false;
                }
            }
            return true;
        }

        private int total(List<TreePattern> patterns, Node node, long entry, int cap) {
            int total = 0;
            for (int i = 0; i < patterns.size() && total < cap; i++) {
                total += matches(patterns.get(i), node, entry, cap);
            }
            return total;
        }

        private boolean holds(StarCondition condition, Node node, long entry) {
            if (condition instanceof StarCondition.Passes passes) {
                return (node.tests() >>> passes.test() & 1) != 0;
            }
            if (condition instanceof StarCondition.Negation not) {
                return !holds(not.operand(), node, entry);
            }
            if (condition instanceof StarCondition.Enough enough) {
                return total(enough.patterns(), node, entry, enough.count()) >= enough.count();
            }
            if (condition instanceof StarCondition.Compares test) {
                return Values.TRUE.equals(value(test.term(), node, entry));
            }
            for (StarCondition operand : ((StarCondition.All) condition).operands()) {
                if (!holds(operand, node, entry)) {
                    return false;
                }
            }
            return true;
        }

        private AnyValue value(Arithmetic term, Node node, long entry) {
            if (term instanceof Arithmetic.Matches count) {
                // Each match takes a turn, so this cap is never reached.
                return Values.longValue(total(count.patterns(), node, entry, 2 * MOST_TURNS));
            }
            if (term instanceof Arithmetic.Applied call) {
                AnyValue[] arguments = call.arguments().stream()
                        .map(argument -> value(argument, node, entry))
                        .toArray(AnyValue[]::new);
                return call.operator().apply(arguments, NoEntities.INSTANCE);
            }
            return ((Arithmetic.Fixed) term).value();
        }
    }

    /** Arithmetic on counts reads no graph. */
    private static final class NoEntities implements Entities {
        static final NoEntities INSTANCE = new NoEntities();

        private final Graph empty = new MemoryGraph();

        @Override
        public Graph graph() {
            return empty;
        }

        @Override
        public NodeCursor node(long id) {
            throw new IllegalStateException("A count is no node");
        }

        @Override
        public RelationshipCursor relationship(long id) {
            throw new IllegalStateException("A count is no relationship");
        }
    }
}
