package approx.tester.stars;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.Direction;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import approx.tester.stars.Star.Colour;
import approx.tester.stars.Star.End;
import approx.tester.stars.Star.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Reads the stars of a graph's nodes, for one thread. */
public final class StarReader implements AutoCloseable {
    /** A node with more relationships than this has no star, and neither have those that ask it for a message. */
    private static final int MOST_ARCS = 256;

    /** The nodes that are remembered, for the stars of their neighbours, and the distinct stars. */
    private static final int MOST_REMEMBERED = 1_024;

    private final Graph graph;
    private final StarRule rule;
    private final NodeCursor cursor;
    private final ExpandCursor expand;
    private final Selection selection;
    private final int[] labels;
    private final int[] comparedKeys;
    private final @Nullable Matcher[] nodeTests;
    private final @Nullable Matcher[] stepTests;
    private final LongObjectHashMap<long[]> stepsByType = new LongObjectHashMap<>();
    private final Map<Star, Star> stars = new HashMap<>();
    private LongObjectHashMap<ReadNode> nodes = new LongObjectHashMap<>();
    private StarRule.PatternCounter counter;

    /** One end of a real relationship. */
    public record Arc(long relationship, long other, End end) {}

    /** {@code forward} and {@code backward} are the steps that its type and direction admit. */
    private record Incidence(long relationship, long other, long forward, long backward) {}

    public StarReader(Graph graph, StarRule rule) {
        this.graph = graph;
        this.rule = rule;
        cursor = graph.nodeCursor();
        expand = graph.expandCursor();
        selection = Selection.of(graph, rule.types(), Direction.BOTH);
        counter = rule.new PatternCounter();
        comparedKeys = rule.keysOfSteps(true).stream()
                .mapToInt(key -> graph.token(TokenKind.PROPERTY_KEY, key))
                .toArray();
        labels = new int[rule.tests().size()];
        nodeTests = new Matcher[labels.length];
        for (int i = 0; i < labels.length; i++) {
            if (rule.tests().get(i) instanceof Formula.HasLabel label) {
                labels[i] = graph.token(TokenKind.LABEL, label.label());
            } else {
                nodeTests[i] = matcher(List.of(StarRule.FROM), rule.tests().get(i));
            }
        }
        stepTests = new Matcher[rule.steps().size()];
        Formula link = new Formula.Edge(StarRule.OVER, StarRule.FROM, StarRule.TO, List.of(), false);
        for (int i = 0; i < stepTests.length; i++) {
            List<Formula> tests = rule.steps().get(i).filter().stream()
                    .filter(it -> !(unsigned(it) instanceof Formula.Adjacent))
                    .toList();
            if (!tests.isEmpty()) {
                stepTests[i] = matcher(
                        List.of(StarRule.OVER, StarRule.FROM, StarRule.TO), Formulas.and(link, Formulas.and(tests)));
            }
        }
    }

    private Matcher matcher(List<Var> given, Formula test) {
        return Matcher.of(graph, given, List.of(), test, GlobalCounts.NONE);
    }

    private static Formula unsigned(Formula literal) {
        return literal instanceof Formula.Not not ? not.operand() : literal;
    }

    /** Empty for a node on a short cycle, next to a hub, or with values on which a test fails. */
    public Optional<Star> starOf(long id) {
        if (nodes.size() > MOST_REMEMBERED) {
            forgetNodes();
        }
        if (stars.size() > MOST_REMEMBERED) {
            stars.clear();
        }
        counter = rule.new PatternCounter();
        try {
            ReadNode node = node(id);
            if (isOnShortCycle(node)) {
                return Optional.empty();
            }
            List<End> ends = new ArrayList<>(node.arcs());
            for (int arc = 0; arc < node.arcs(); arc++) {
                ends.add(node.incoming(arc));
            }
            return Optional.of(stars.computeIfAbsent(
                    new Star(node.colour(), ends, 0), given -> rule.star(given.colour(), given.ends())));
        } catch (StarRule.NoStar unknown) {
            return Optional.empty();
        }
    }

    public void forgetNodes() {
        nodes = new LongObjectHashMap<>();
    }

    /** The relationships behind the ends of a node that has a star. */
    public List<Arc> arcsOf(long id) {
        List<End> ends = starOf(id).orElseThrow().ends();
        counter = rule.new PatternCounter();
        ReadNode node = node(id);
        List<Arc> arcs = new ArrayList<>();
        for (int arc = 0; arc < node.arcs(); arc++) {
            End given = node.incoming(arc);
            End end = ends.stream()
                    .filter(it -> it.incoming() == given.incoming() && it.kind().equals(given.kind()))
                    .findFirst()
                    .orElseThrow();
            arcs.add(new Arc(node.arcId(arc), node.incidences()[arc].other(), end));
        }
        return arcs;
    }

    private ReadNode node(long id) {
        ReadNode node = nodes.get(id);
        if (node == null) {
            node = new ReadNode(id);
            nodes.put(id, node);
        }
        return node;
    }

    /** Walks from the node to half the length. Two branches that meet close a cycle through it. */
    private boolean isOnShortCycle(ReadNode start) {
        Incidence[] arcs = start.incidences();
        int longest = rule.longestCycle();
        for (int i = 0; i < arcs.length; i++) {
            for (int j = 0; j < i && longest >= 2; j++) {
                if (arcs[i].other() == arcs[j].other()) {
                    return true;
                }
            }
            if (arcs[i].other() == start.id) {
                return true;
            }
        }
        return longest > 2 && branchesMeet(start, longest);
    }

    private boolean branchesMeet(ReadNode start, int longest) {
        record Visit(long node, long branch, int depth) {}

        LongObjectHashMap<Visit> seen = new LongObjectHashMap<>();
        List<Visit> queue = new ArrayList<>();
        for (Incidence arc : start.incidences()) {
            queue.add(new Visit(arc.other(), arc.other(), 1));
        }
        queue.forEach(visit -> seen.put(visit.node(), visit));
        for (int next = 0; next < queue.size() && 2 * queue.get(next).depth() < longest; next++) {
            Visit visit = queue.get(next);
            for (Incidence arc : node(visit.node()).incidences()) {
                Visit met = seen.get(arc.other());
                if (met != null && met.branch() != visit.branch() && met.depth() + visit.depth() < longest) {
                    return true;
                }
                if (met == null && arc.other() != start.id) {
                    queue.add(new Visit(arc.other(), visit.branch(), visit.depth() + 1));
                    seen.put(arc.other(), queue.get(queue.size() - 1));
                }
            }
            if (queue.size() > MOST_REMEMBERED) {
                throw new StarRule.NoStar();
            }
        }
        return false;
    }

    /** The steps that can follow a relationship of this type from its source, and from its target. */
    private long[] stepsOver(int type) {
        return stepsByType.getIfAbsentPut(type, () -> {
            long[] steps = new long[2];
            for (int step = 0; step < rule.steps().size(); step++) {
                List<Formula> filter = rule.steps().get(step).filter();
                steps[0] |= filter.stream().allMatch(it -> admits(it, type, StarRule.FROM)) ? 1L << step : 0;
                steps[1] |= filter.stream().allMatch(it -> admits(it, type, StarRule.TO)) ? 1L << step : 0;
            }
            return steps;
        });
    }

    private boolean admits(Formula literal, int type, Var source) {
        if (!(unsigned(literal) instanceof Formula.Adjacent atom)) {
            return true;
        }
        boolean fits = Selection.of(graph, atom.types(), Direction.BOTH).hasType(type)
                && (!atom.directed() || atom.from().equals(source));
        return fits == literal instanceof Formula.Adjacent;
    }

    /** The query may guard a test by other conditions, so a value on which it fails is no error of the call. */
    private boolean passes(Matcher test, long... given) {
        try {
            return test.holds(given);
        } catch (ApproxException failed) {
            // A time limit ends the call with the same kind of error.
            graph.guard().check();
            throw new StarRule.NoStar();
        }
    }

    /** Reads its colour and its relationships when they are first asked for. */
    private final class ReadNode implements StarRule.Node {
        private final long id;
        private @Nullable Colour colour;
        private Incidence @Nullable [] incidences;

        ReadNode(long id) {
            this.id = id;
        }

        private void seek() {
            if (!cursor.seek(id)) {
                throw new StarRule.NoStar();
            }
        }

        Colour colour() {
            if (colour == null) {
                if (labels.length + comparedKeys.length > 0) {
                    seek();
                }
                long passed = 0;
                for (int i = 0; i < labels.length; i++) {
                    Matcher test = nodeTests[i];
                    passed |= (test == null ? cursor.hasLabel(labels[i]) : passes(test, id)) ? 1L << i : 0;
                }
                List<Term.Constant> values = new ArrayList<>(comparedKeys.length);
                for (int key : comparedKeys) {
                    values.add(new Term.Constant(cursor.property(key)));
                }

                colour = new Colour(passed, List.copyOf(values));
            }
            return colour;
        }

        Incidence[] incidences() {
            if (incidences == null) {
                List<Incidence> found = new ArrayList<>();
                if (rule.readsRelationships()) {
                    seek();
                    expand.start(cursor, selection);
                    while (found.size() <= MOST_ARCS && expand.next()) {
                        long[] steps = stepsOver(expand.type());
                        int side = expand.source() == id ? 0 : 1;
                        found.add(new Incidence(expand.relationship(), expand.other(), steps[side], steps[1 - side]));
                    }
                }

                incidences = found.toArray(Incidence[]::new);
            }
            if (incidences.length > MOST_ARCS) {
                throw new StarRule.NoStar();
            }
            return incidences;
        }

        /** The end of an arc, without its outgoing message. */
        End incoming(int arc) {
            Incidence it = incidences()[arc];
            long forward = 0;
            long backward = 0;
            long messages = 0;
            for (int step = 0; step < stepTests.length; step++) {
                if (takes(step, it.forward(), it.relationship(), id, it.other())) {
                    forward |= 1L << step;
                    messages |= rule.packed(step, counter.message(step, node(it.other()), it.relationship()));
                }
                backward |= takes(step, it.backward(), it.relationship(), it.other(), id) ? 1L << step : 0;
            }
            List<Term.Constant> there = comparedKeys.length == 0
                    ? List.of()
                    : node(it.other()).colour().values();
            return new End(new Kind(forward, backward, colour().values(), there), messages, 0);
        }

        private boolean takes(int step, long admitted, long relationship, long from, long to) {
            Matcher test = stepTests[step];
            return (admitted >>> step & 1) != 0 && (test == null || passes(test, relationship, from, to));
        }

        @Override
        public long tests() {
            return colour().tests();
        }

        @Override
        public int arcs() {
            return incidences().length;
        }

        @Override
        public long arcId(int arc) {
            return incidences()[arc].relationship();
        }

        @Override
        public int message(int arc, int step) {
            Incidence it = incidences()[arc];
            return takes(step, it.forward(), it.relationship(), id, it.other())
                    ? counter.message(step, node(it.other()), it.relationship())
                    : 0;
        }
    }

    @Override
    public void close() {
        for (Matcher[] tests : List.of(nodeTests, stepTests)) {
            Arrays.stream(tests).filter(it -> it != null).forEach(Matcher::close);
        }
        expand.close();
        cursor.close();
    }
}
