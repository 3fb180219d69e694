package approx.support;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** Small structures that own many matches, planted among the KNOWS relationships of a graph like the benchmark's. */
public enum PlantedStructure {
    /** So many nodes that all know each other, both ways. */
    CLIQUE(
            List.of(6, 10, 24, 60),
            DirectedPattern.TRIANGLE,
            DirectedPattern.SQUARE,
            DirectedPattern.FOUR_CLIQUE,
            DirectedPattern.PATH),
    /** Two sides of so many nodes, each of which knows all on the other. */
    BIPARTITE(List.of(5, 12, 40), DirectedPattern.SQUARE, DirectedPattern.PATH, DirectedPattern.THREE_IN),
    STAR_IN(List.of(40, 150, 400, 2000), DirectedPattern.TWO_IN, DirectedPattern.THREE_IN, DirectedPattern.PATH),
    STAR_OUT(List.of(40, 150, 400, 2000), DirectedPattern.THREE_OUT, DirectedPattern.WEDGE),
    /** So many relationships from one node to another. */
    PARALLEL(List.of(30, 200, 700), DirectedPattern.TWO_IN, DirectedPattern.THREE_OUT, DirectedPattern.TRIANGLE),
    /** A triangle with each side so many times, as after a repeated import. */
    REPEATED_TRIANGLE(List.of(10, 30, 80), DirectedPattern.TRIANGLE, DirectedPattern.WEDGE);

    private final List<Integer> sizes;
    private final List<DirectedPattern> patterns;

    /** @param nodes those of the structure */
    public record Planted(ArrayGraph graph, Set<Long> nodes) {}

    PlantedStructure(List<Integer> sizes, DirectedPattern... patterns) {
        this.sizes = sizes;
        this.patterns = List.of(patterns);
    }

    /** From harmless to dominant at a million nodes. */
    public List<Integer> sizes() {
        return sizes;
    }

    /** Those whose count it changes most. */
    public List<DirectedPattern> patterns() {
        return patterns;
    }

    private boolean joins(int from, int to, int size) {
        return from != to
                && switch (this) {
                    case CLIQUE -> Math.max(from, to) < size;
                    case BIPARTITE -> Math.max(from, to) < 2 * size && from < size != to < size;
                    case STAR_IN -> to == 0 && from <= size;
                    case STAR_OUT -> from == 0 && to <= size;
                    case PARALLEL -> from == 0 && to == 1;
                    case REPEATED_TRIANGLE -> from < to && to < 3;
                };
    }

    /** @param scattered its nodes and relationships have random ids, and not consecutive ones */
    public Planted plant(int nodes, int size, boolean scattered) {
        SplittableRandom random = new SplittableRandom(nodes);
        IntArrayList sources = new IntArrayList();
        IntArrayList targets = new IntArrayList();
        addPeople(nodes, random, sources, targets);
        int[] members = (scattered ? random.ints(0, nodes).distinct() : IntStream.range(nodes / 2, nodes))
                .filter(node -> node % 5 != 0)
                .limit(2L * size)
                .toArray();
        Set<Long> used = new HashSet<>();
        int copies = this == PARALLEL || this == REPEATED_TRIANGLE ? size : 1;
        for (int from = 0; from < members.length; from++) {
            for (int to = 0; to < members.length; to++) {
                for (int copy = 0; copy < copies && joins(from, to, size); copy++) {
                    sources.add(members[from]);
                    targets.add(members[to]);
                    used.addAll(List.of((long) members[from], (long) members[to]));
                    int id = scattered ? random.nextInt(sources.size()) : sources.size() - 1;
                    sources.swap(id, sources.size() - 1);
                    targets.swap(id, targets.size() - 1);
                }
            }
        }
        return new Planted(new ArrayGraph(nodes, sources.toArray(), targets.toArray()), used);
    }

    /** Every fifth node is a company. A relationship to one is of another type, so its id is left unused. */
    private static void addPeople(int nodes, SplittableRandom random, IntArrayList sources, IntArrayList targets) {
        IntArrayList taken = new IntArrayList();
        for (int id = 0; id < nodes; id++) {
            taken.clear();
            for (int pick = 0; pick < 4 && id % 5 != 0; pick++) {
                int target = pick < 3 ? (id + 1 + random.nextInt(8)) % nodes : random.nextInt(nodes);
                if (target != id && !taken.contains(target)) {
                    taken.add(target);
                    sources.add(target % 5 == 0 ? -1 : id);
                    targets.add(target % 5 == 0 ? -1 : target);
                }
            }
        }
    }
}
