package approx.neighbourhood;

import static approx.neighbourhood.Families.UNDIRECTED;
import static approx.neighbourhood.Families.circulant;
import static approx.neighbourhood.Families.complete;
import static approx.neighbourhood.Families.cone;
import static approx.neighbourhood.Families.hypercube;
import static approx.neighbourhood.Families.latinSquare;
import static approx.neighbourhood.Families.moebiusLadder;
import static approx.neighbourhood.Families.paley;
import static approx.neighbourhood.Families.randomRegular;
import static approx.neighbourhood.Families.rook;
import static approx.neighbourhood.Families.torus;
import static approx.neighbourhood.Families.tree;
import static approx.neighbourhood.Families.twisted;
import static approx.neighbourhood.Families.where;
import static approx.support.RandomMemoryGraphs.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.neighbourhood.Families.Figure;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.support.PlainGraph;
import approx.support.PlainGraph.PlainBall;
import approx.support.RandomFormulas;
import approx.support.RandomMemoryGraphs;
import approx.support.RecordingGuard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dapprox.typeRounds=100} makes the random tests a hundred times longer. */
class CanonicalFormTest {
    private static final int ROUNDS = Integer.getInteger("approx.typeRounds", 1);

    private final Random random = new Random(1);
    private int alike;
    private int unlike;

    private record Specimen(MemoryGraph graph, List<Long> centres, NeighbourhoodType type, PlainBall ball) {
        static Specimen of(MemoryGraph graph, List<Long> centres, int radius, View view) {
            NeighbourhoodType type = NeighbourhoodType.of(graph, ids(centres), radius, view);
            return new Specimen(graph, centres, type, PlainGraph.of(graph).ball(centres, radius, view));
        }
    }

    private static long[] ids(List<Long> centres) {
        return centres.stream().mapToLong(id -> id).toArray();
    }

    private void assertAgreeWithJGraphT(List<Specimen> specimens) {
        for (int i = 0; i < specimens.size(); i++) {
            Specimen one = specimens.get(i);
            for (Specimen other : specimens.subList(0, i)) {
                boolean isomorphic = one.ball().isIsomorphicTo(other.ball());
                assertThat(one.type().equals(other.type()))
                        .as("%s and %s", one.type(), other.type())
                        .isEqualTo(isomorphic);
                try (NeighbourhoodType.Recogniser recogniser = one.type().recogniser(other.graph())) {
                    assertThat(recogniser.matches(ids(other.centres()))).isEqualTo(isomorphic);
                }
                alike += isomorphic ? 1 : 0;
                unlike += isomorphic ? 0 : 1;
            }
        }
    }

    /** The same ball with other ids and other tokens. */
    private Specimen shuffled(Specimen original) {
        PlainGraph plain = PlainGraph.of(original.graph());
        MemoryGraph copy = new MemoryGraph();
        Map<Long, Long> ids = new HashMap<>();
        shuffled(plain.ids())
                .forEach(id -> ids.put(id, copy.addNode(shuffled(plain.node(id).labels()))));
        shuffled(plain.links())
                .forEach(link -> copy.addRelationship(ids.get(link.source()), link.type(), ids.get(link.target())));
        List<Long> centres = original.centres().stream().map(ids::get).toList();
        return Specimen.of(
                copy, centres, original.type().radius(), original.type().view());
    }

    private <T> List<T> shuffled(List<T> list) {
        List<T> shuffled = new ArrayList<>(list);
        Collections.shuffle(shuffled, random);
        return shuffled;
    }

    @Test
    void randomBallsAgreeWithJGraphT() {
        for (int round = 0; round < 150 * ROUNDS; round++) {
            int nodes = 1 + random.nextInt(14);
            MemoryGraph graph = RandomMemoryGraphs.of(random, nodes, random.nextInt(2 * nodes));
            List<Long> ids = PlainGraph.of(graph).ids();
            View view = RandomFormulas.view(random);
            int radius = random.nextInt(4);
            int centres = 1 + random.nextInt(3);
            List<Specimen> specimens = new ArrayList<>();
            for (int i = 0; i < 5; i++) {
                Specimen specimen = Specimen.of(
                        graph,
                        Stream.generate(() -> pick(random, ids)).limit(centres).toList(),
                        radius,
                        view);
                specimens.addAll(List.of(specimen, shuffled(specimen)));
            }
            assertAgreeWithJGraphT(specimens);
        }
        assertThat(List.of(alike, unlike)).allMatch(pairs -> pairs > 1000);
    }

    @Test
    void regularBallsAgreeWithJGraphT() {
        for (int round = 0; round < 40 * ROUNDS; round++) {
            int size = 4 + random.nextInt(6);
            int degree = 1 + random.nextInt(3);
            boolean cyclic = random.nextBoolean();
            List<Figure> figures = Stream.generate(() -> cyclic
                            ? circulant(size, random.ints(degree, 1, size).toArray())
                            : randomRegular(size, degree, random))
                    .limit(5)
                    .toList();
            assertConesAgree(figures, random.nextBoolean() ? UNDIRECTED : View.EVERYTHING);
        }
        assertThat(List.of(alike, unlike)).allMatch(pairs -> pairs > 250);
    }

    @Test
    void stronglyRegularBallsAgreeWithJGraphT() {
        assertConesAgree(List.of(rook(4), torus(4, true), latinSquare(4, true), latinSquare(4, false)), UNDIRECTED);
        assertConesAgree(List.of(hypercube(4), torus(4, false), circulant(16, 1, 4)), UNDIRECTED);
        assertConesAgree(List.of(paley(13), circulant(13, 2, 5, 6), circulant(13, 1, 2, 3)), UNDIRECTED);
        // Each with its copy; the 4-cube is the torus of side 4; and Paley's graph is its own complement.
        assertThat(alike).isEqualTo(10 + 4 + 4);
    }

    private void assertConesAgree(List<Figure> figures, View view) {
        List<Specimen> specimens = new ArrayList<>();
        for (Figure figure : figures) {
            MemoryGraph graph = new MemoryGraph();
            Specimen specimen = Specimen.of(graph, List.of(cone(figure).addTo(graph, random)), 1, view);
            specimens.addAll(List.of(specimen, shuffled(specimen)));
        }
        assertAgreeWithJGraphT(specimens);
    }

    /** Here cells are not orbits, so branches differ, and pieces that refinement cannot tell apart must be sorted. */
    @Test
    void mixturesOfLookAlikesDependOnlyOnTheirParts() {
        List<Figure> parts = List.of(rook(4), torus(4, true), circulant(16, 1, 2, 3), circulant(16, 1, 3, 5));
        Map<List<Integer>, NeighbourhoodType> types = new HashMap<>();
        for (int round = 0; round < 60 * ROUNDS; round++) {
            List<Integer> choice = random.ints(3, 0, parts.size()).boxed().toList();
            Figure mixture = cone(choice.stream().map(parts::get).toList());
            NeighbourhoodType type = subdivided(mixture, round % 2 == 0).type(3, UNDIRECTED, random);
            List<Integer> key = Stream.concat(choice.stream().sorted(), Stream.of(round % 2))
                    .toList();
            assertThat(types.computeIfAbsent(key, missing -> type)).isEqualTo(type);
        }
        assertThat(types.values()).doesNotHaveDuplicates();
    }

    private static Figure subdivided(Figure figure, boolean really) {
        if (!really) {
            return figure;
        }
        Figure subdivided = new Figure(figure.size() + figure.pairs().size());
        for (int i = 0; i < figure.pairs().size(); i++) {
            subdivided.join(figure.pairs().get(i).from(), figure.size() + i);
            subdivided.join(figure.pairs().get(i).to(), figure.size() + i);
        }
        return subdivided;
    }

    @Test
    void twistsCountByTheirParity() {
        for (int size = 4; size <= 24; size += 2) {
            List<NeighbourhoodType> types = new ArrayList<>();
            for (int twists = 0; twists < 4; twists++) {
                types.add(cone(twisted(moebiusLadder(size), twists)).type(1, UNDIRECTED, random));
            }
            assertThat(types.get(0)).isEqualTo(types.get(2)).isNotEqualTo(types.get(1));
            assertThat(types.get(1)).isEqualTo(types.get(3));
        }
    }

    static Stream<Named<Figure>> largeFigures() {
        return Stream.of(
                Named.of("star", tree(10_000, 10_000)),
                Named.of("binary tree", tree(8191, 2)),
                Named.of("wheel", cone(circulant(9999, 1))),
                Named.of("windmill", cone(Collections.nCopies(3000, complete(3)))),
                Named.of("grid", cone(torus(70, false))),
                Named.of("hypercube", hypercube(12)),
                Named.of("complete graph", complete(300)),
                Named.of("complement of a matching", where(200, (from, to) -> from / 2 != to / 2)),
                Named.of("rook's graph", cone(rook(20))),
                Named.of("Paley graph", cone(paley(197))),
                Named.of("Latin square", cone(latinSquare(16, true))),
                Named.of("random regular graph", cone(randomRegular(5000, 2, new Random(1)))),
                Named.of("twisted ladder", cone(twisted(moebiusLadder(200), 1))));
    }

    /** Each step of refinement checks the guard, so the checks measure the work. */
    @ParameterizedTest
    @MethodSource("largeFigures")
    void largeSymmetricBallsTakeLittleWork(Figure figure) {
        NeighbourhoodType type = figure.type(32, UNDIRECTED, random);
        assertThat(type.nodes()).isEqualTo(figure.size());
        assertThat(figure.type(32, UNDIRECTED, random)).isEqualTo(type);
        assertThat(NeighbourhoodType.parse(type.toString(), new RecordingGuard().stopAfter(300_000)))
                .isEqualTo(type);
    }

    @Test
    void theSearchIsGuardedAndCharged() {
        NeighbourhoodType type = hypercube(9).type(9, UNDIRECTED, random);
        CentredGraph shape = TypeBody.decode(TypeString.open(type.toString())).shape();
        RecordingGuard guard = new RecordingGuard();
        CanonicalForm.of(shape, guard);
        assertThat(guard.peak()).isGreaterThan(64L * type.relationships());
        assertThatThrownBy(() -> CanonicalForm.of(shape, guard.stopAfter(100)))
                .isInstanceOf(RecordingGuard.Stopped.class);
        assertThat(guard.held()).isZero();
    }

    @Test
    void anEndlessSearchIsRefused() {
        try (SearchBudget budget = new SearchBudget(Guard.NONE)) {
            assertThatThrownBy(() -> budget.spend(1L << 30))
                    .isInstanceOf(ApproxException.class)
                    .hasMessageContaining("smaller radius");
            assertThatThrownBy(() -> budget.hold(1L << 28)).isInstanceOf(ApproxException.class);
        }
    }
}
