package approx.tester;

import approx.logic.Formula.Global;
import approx.logic.Formulas;
import approx.logic.Population;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.TokenKind;
import approx.plan.GlobalCounts;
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
final class Seedbed {
    /** A graph to plant so many times. */
    record Seed(MemoryGraph graph, long copies) {}

    private static final int ATTEMPTS = 200;
    private static final int MOST_MENDS = 12;

    private final List<Global> bounds;
    private final Scale scale;
    private final Guard guard;
    private final SplittableRandom random;
    private final List<Seed> seeds = new ArrayList<>();
    private List<Long> violators;

    Seedbed(List<Global> bounds, Scale scale, Guard guard, long seed) {
        this.bounds = bounds;
        this.scale = scale;
        this.guard = guard;
        this.random = new SplittableRandom(seed);
        this.violators = Collections.nCopies(bounds.size(), 0L);
    }

    /** Adds a seed that makes the atom true within all the bounds, if one is found. */
    boolean sow(Global wanted) {
        if (wanted.count() > scale.nodes()
                || !Shapes.holdsForCopies(wanted.population().body())
                || !bounds.stream()
                        .allMatch(it -> Shapes.holdsForCopies(it.population().body()))) {
            return false;
        }
        long members = seeds.stream()
                .mapToLong(it -> it.copies()
                        * Members.inMadeUpGraph(it.graph(), wanted.population()).orElse(0))
                .sum();
        for (int attempt = 0; attempt < ATTEMPTS && members < wanted.count(); attempt++) {
            Sketch sketch = new Sketch(guard, random, attempt > 0);
            sketch.drawSome(
                    1, wanted.population().variables(), wanted.population().body(), new HashMap<>());
            for (int mends = 0; mends <= MOST_MENDS && !sketch.isFull(); mends++) {
                if (accept(sketch.graph(), wanted.population(), wanted.count() - members)) {
                    return true;
                }
                if (!mendOne(sketch)) {
                    break;
                }
            }
        }
        return members >= wanted.count();
    }

    private boolean accept(MemoryGraph graph, Population wanted, long missing) {
        long each = Members.inMadeUpGraph(graph, wanted).orElse(0);
        if (each == 0 || largestDegree(graph) > scale.degree()) {
            return false;
        }
        long copies = (missing + each - 1) / each;
        List<Long> together = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i++) {
            long brought =
                    Members.inMadeUpGraph(graph, bounds.get(i).population()).orElse(-1);
            if (brought < 0
                    || (double) brought * copies + violators.get(i)
                            >= bounds.get(i).count()) {
                return false;
            }
            together.add(violators.get(i) + brought * copies);
        }
        violators = List.copyOf(together);
        seeds.add(new Seed(graph, copies));
        return true;
    }

    private static long largestDegree(Graph graph) {
        try (Surroundings surroundings = new Surroundings(graph)) {
            return LongStream.range(0, graph.nodeIdBound())
                    .map(surroundings::degree)
                    .max()
                    .orElse(0);
        }
    }

    /** Tries to make one violator's pattern false. False if there is no violator. */
    private boolean mendOne(Sketch sketch) {
        int offset = random.nextInt(Math.max(1, bounds.size()));
        for (int i = 0; i < bounds.size(); i++) {
            Population population = bounds.get((offset + i) % bounds.size()).population();
            Optional<Map<Var, Long>> violator = firstMember(sketch.graph(), population);
            if (violator.isPresent()) {
                sketch.draw(Formulas.not(population.body()), violator.get());
                return true;
            }
        }
        return false;
    }

    private static Optional<Map<Var, Long>> firstMember(Graph graph, Population population) {
        if (Members.inMadeUpGraph(graph, population).orElse(0) == 0) {
            return Optional.empty();
        }
        try (Members members = new Members(graph, population, GlobalCounts.NONE)) {
            return LongStream.range(0, graph.nodeIdBound())
                    .mapToObj(leader -> members.first(leader, 1))
                    .flatMap(List::stream)
                    .findFirst();
        }
    }

    List<Seed> seeds() {
        return List.copyOf(seeds);
    }

    Planting planting() {
        long nodes = 0;
        double edits = 0;
        for (Seed seed : seeds) {
            Graph graph = seed.graph();
            long unary = (long) graph.tokenNames(TokenKind.LABEL).size()
                    + graph.tokenNames(TokenKind.PROPERTY_KEY).size();
            nodes += seed.copies() * graph.nodeIdBound();
            edits += (double) seed.copies()
                    * (graph.nodeIdBound() * unary + graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY));
        }
        return new Planting(nodes, edits, violators);
    }
}
