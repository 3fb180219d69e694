package approx.tester.certificate;

import approx.execute.GlobalCounts;
import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Population;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.TokenKind;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.MemberMatcher;
import approx.tester.evidence.NeighbourhoodReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * Searches for the small graphs of a {@link Planting}. It draws a member of the wanted population, mends violators
 * around it at random, and keeps the result only if exact evaluation approves.
 */
final class PlantingSearch {
    /** A graph to plant so many times. */
    record Component(MemoryGraph graph, long copies) {}

    /** One node, whose labels and properties within a vocabulary so many others get. */
    record Marking(MemoryGraph graph, FormulaShape.Vocabulary vocabulary, long copies) {}

    private static final int ATTEMPTS = 200;
    private static final int MOST_MENDS = 12;

    private final List<Global> bounds;
    private final GraphSize graphSize;
    private final Guard guard;
    private final SplittableRandom random;
    private final List<Component> components = new ArrayList<>();
    private final List<Marking> markings = new ArrayList<>();
    private List<Long> violators;

    PlantingSearch(List<Global> bounds, GraphSize graphSize, Guard guard, long seed) {
        this.bounds = bounds;
        this.graphSize = graphSize;
        this.guard = guard;
        this.random = new SplittableRandom(seed);
        this.violators = Collections.nCopies(bounds.size(), 0L);
    }

    /** Adds a component that makes the atom true within all the bounds, if one is found. */
    boolean plant(Global wanted) {
        if (wanted.count() > graphSize.nodes()
                || !FormulaShape.holdsForCopies(wanted.population().body())
                || !bounds.stream()
                        .allMatch(it ->
                                FormulaShape.holdsForCopies(it.population().body()))) {
            return false;
        }
        if (isUnseenByBounds(wanted) && mark(wanted)) {
            return true;
        }
        long members = components.stream()
                .mapToLong(it -> it.copies()
                        * MemberMatcher.inMadeUpGraph(it.graph(), wanted.population())
                                .orElse(0))
                .sum();
        for (int attempt = 0; attempt < ATTEMPTS && members < wanted.count(); attempt++) {
            GuessedGraph guess = new GuessedGraph(guard, random, attempt > 0);
            guess.drawSome(
                    1, wanted.population().variables(), wanted.population().body(), new HashMap<>());
            for (int mends = 0; mends <= MOST_MENDS && !guess.isFull(); mends++) {
                if (accept(guess.graph(), wanted.population(), wanted.count() - members)) {
                    return true;
                }
                if (!mendOne(guess)) {
                    break;
                }
            }
        }
        return members >= wanted.count();
    }

    private boolean isUnseenByBounds(Global wanted) {
        Graph none = new MemoryGraph();
        return FormulaShape.isUnary(wanted.population())
                && bounds.stream()
                        .allMatch(it -> FormulaTraversal.find(it.population().body(), Formula.Sphere.class)
                                .isEmpty())
                && FormulaShape.vocabulary(bounds, none).isDisjointFrom(FormulaShape.vocabulary(List.of(wanted), none));
    }

    /** Looks for the labels and properties of one member. */
    private boolean mark(Global wanted) {
        Population population = wanted.population();
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            GuessedGraph guess = new GuessedGraph(guard, random, false);
            guess.drawSome(1, population.variables(), population.body(), new HashMap<>());
            if (MemberMatcher.inMadeUpGraph(guess.graph(), population).orElse(0) > 0) {
                markings.add(new Marking(
                        guess.graph(), FormulaShape.vocabulary(List.of(wanted), guess.graph()), wanted.count()));
                return true;
            }
        }
        return false;
    }

    List<Marking> markings() {
        return List.copyOf(markings);
    }

    private boolean accept(MemoryGraph graph, Population wanted, long missing) {
        long each = MemberMatcher.inMadeUpGraph(graph, wanted).orElse(0);
        if (each == 0 || largestDegree(graph) > graphSize.degree()) {
            return false;
        }
        long copies = (missing + each - 1) / each;
        List<Long> together = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i++) {
            long brought = MemberMatcher.inMadeUpGraph(graph, bounds.get(i).population())
                    .orElse(-1);
            if (brought < 0
                    || (double) brought * copies + violators.get(i)
                            >= bounds.get(i).count()) {
                return false;
            }
            together.add(violators.get(i) + brought * copies);
        }
        violators = List.copyOf(together);
        components.add(new Component(graph, copies));
        return true;
    }

    private static long largestDegree(Graph graph) {
        try (NeighbourhoodReader neighbourhoods = new NeighbourhoodReader(graph)) {
            return LongStream.range(0, graph.nodeIdBound())
                    .map(neighbourhoods::degree)
                    .max()
                    .orElse(0);
        }
    }

    /** Tries to make one violator's pattern false. False if there is no violator. */
    private boolean mendOne(GuessedGraph guess) {
        int offset = random.nextInt(Math.max(1, bounds.size()));
        for (int i = 0; i < bounds.size(); i++) {
            Population population = bounds.get((offset + i) % bounds.size()).population();
            Optional<Map<Var, Long>> violator = firstMember(guess.graph(), population);
            if (violator.isPresent()) {
                guess.draw(Formulas.not(population.body()), violator.get());
                return true;
            }
        }
        return false;
    }

    private static Optional<Map<Var, Long>> firstMember(Graph graph, Population population) {
        if (MemberMatcher.inMadeUpGraph(graph, population).orElse(0) == 0) {
            return Optional.empty();
        }
        try (MemberMatcher members = new MemberMatcher(graph, population, GlobalCounts.NONE)) {
            return LongStream.range(0, graph.nodeIdBound())
                    .mapToObj(leader -> members.first(leader, 1))
                    .flatMap(List::stream)
                    .findFirst();
        }
    }

    List<Component> components() {
        return List.copyOf(components);
    }

    Planting planting() {
        long nodes = 0;
        double edits = markings.stream()
                .mapToDouble(it -> (double) it.copies() * it.vocabulary().size())
                .sum();
        for (Component component : components) {
            Graph graph = component.graph();
            long unary = (long) graph.tokenNames(TokenKind.LABEL).size()
                    + graph.tokenNames(TokenKind.PROPERTY_KEY).size();
            nodes += component.copies() * graph.nodeIdBound();
            edits += (double) component.copies()
                    * (graph.nodeIdBound() * unary + graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY));
        }
        return new Planting(nodes, markings.stream().mapToLong(Marking::copies).sum(), edits, violators);
    }
}
