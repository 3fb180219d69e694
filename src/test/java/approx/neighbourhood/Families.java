package approx.neighbourhood;

import approx.oracle.MemoryGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Regular and symmetric graphs, on which colour refinement alone tells little. Node 0 serves as the centre. */
final class Families {
    static final View UNDIRECTED = new View(null, List.of(), false);

    record Pair(int from, int to) {}

    record Figure(int size, List<Pair> pairs) {
        Figure(int size) {
            this(size, new ArrayList<>());
        }

        void join(int from, int to) {
            pairs.add(new Pair(from, to));
        }

        /** Adds the figure under shuffled ids, with its relationships in shuffled order, and returns the centre. */
        long addTo(MemoryGraph graph, Random random) {
            List<Long> ids = new ArrayList<>(
                    LongStream.generate(graph::addNode).limit(size).boxed().toList());
            Collections.shuffle(ids, random);
            List<Pair> shuffled = new ArrayList<>(pairs);
            Collections.shuffle(shuffled, random);
            shuffled.forEach(pair -> graph.addRelationship(ids.get(pair.from()), "R", ids.get(pair.to())));
            return ids.get(0);
        }

        NeighbourhoodType type(int radius, View view, Random random) {
            MemoryGraph graph = new MemoryGraph();
            return NeighbourhoodType.of(graph, new long[] {addTo(graph, random)}, radius, view);
        }
    }

    private Families() {}

    static Figure where(int size, BiPredicate<Integer, Integer> adjacent) {
        Figure figure = new Figure(size);
        for (int from = 0; from < size; from++) {
            for (int to = from + 1; to < size; to++) {
                if (adjacent.test(from, to)) {
                    figure.join(from, to);
                }
            }
        }
        return figure;
    }

    /** The figures side by side, under a centre that is joined to every node and so tells none apart. */
    static Figure cone(List<Figure> figures) {
        Figure cone = new Figure(1 + figures.stream().mapToInt(Figure::size).sum());
        int offset = 1;
        for (Figure figure : figures) {
            for (Pair pair : figure.pairs()) {
                cone.join(offset + pair.from(), offset + pair.to());
            }
            offset += figure.size();
        }
        IntStream.range(1, cone.size()).forEach(node -> cone.join(0, node));
        return cone;
    }

    static Figure cone(Figure figure) {
        return cone(List.of(figure));
    }

    static Figure tree(int size, int children) {
        Figure tree = new Figure(size);
        IntStream.range(1, size).forEach(node -> tree.join((node - 1) / children, node));
        return tree;
    }

    static Figure circulant(int size, int... steps) {
        Figure figure = new Figure(size);
        for (int step : steps) {
            IntStream.range(0, size).forEach(node -> figure.join(node, (node + step) % size));
        }
        return figure;
    }

    /** A torus with steps right and down, and along one diagonal if asked: of side 4, that is Shrikhande's graph. */
    static Figure torus(int side, boolean diagonal) {
        Figure torus = new Figure(side * side);
        for (int node = 0; node < torus.size(); node++) {
            int right = node - node % side + (node + 1) % side;
            torus.join(node, right);
            torus.join(node, (node + side) % torus.size());
            if (diagonal) {
                torus.join(node, (right + side) % torus.size());
            }
        }
        return torus;
    }

    static Figure hypercube(int dimension) {
        Figure cube = new Figure(1 << dimension);
        for (int node = 0; node < cube.size(); node++) {
            for (int bit = 1; bit < cube.size(); bit <<= 1) {
                if ((node & bit) == 0) {
                    cube.join(node, node | bit);
                }
            }
        }
        return cube;
    }

    static Figure complete(int size) {
        return where(size, (from, to) -> true);
    }

    static Figure rook(int side) {
        return where(side * side, (from, to) -> from / side == to / side || from % side == to % side);
    }

    /** Strongly regular for a prime that leaves 1 when divided by 4. */
    static Figure paley(int prime) {
        return circulant(
                prime,
                IntStream.range(1, prime)
                        .map(root -> root * root % prime)
                        .filter(square -> 2 * square < prime)
                        .distinct()
                        .toArray());
    }

    /** Strongly regular: cells of a group's table, joined in a row, a column or a symbol. */
    static Figure latinSquare(int side, boolean byXor) {
        return where(
                side * side,
                (from, to) -> from / side == to / side
                        || from % side == to % side
                        || symbol(from, side, byXor) == symbol(to, side, byXor));
    }

    private static int symbol(int cell, int side, boolean byXor) {
        return byXor ? (cell / side) ^ (cell % side) : (cell / side + cell % side) % side;
    }

    /** The union of random permutations: as many relationships in as out at each node, loops and parallels too. */
    static Figure randomRegular(int size, int permutations, Random random) {
        Figure figure = new Figure(size);
        List<Integer> images = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        for (int i = 0; i < permutations; i++) {
            Collections.shuffle(images, random);
            IntStream.range(0, size).forEach(node -> figure.join(node, images.get(node)));
        }
        return figure;
    }

    /**
     * The construction of Cai, Fürer and Immerman on a cubic graph, with the first edges twisted. Two results are
     * isomorphic exactly if their twists have the same parity, and refinement cannot tell.
     */
    static Figure twisted(Figure cubic, int twists) {
        Figure figure = new Figure(4 * cubic.size() + 2 * cubic.pairs().size());
        int[] edgesSeen = new int[cubic.size()];
        for (int edge = 0; edge < cubic.pairs().size(); edge++) {
            Pair pair = cubic.pairs().get(edge);
            for (int end : List.of(pair.from(), pair.to())) {
                int slot = edgesSeen[end]++;
                int twist = edge < twists && end == pair.to() ? 1 : 0;
                for (int subset = 0; subset < 4; subset++) {
                    int bit = (slot < 2 ? subset >> slot : Integer.bitCount(subset)) & 1;
                    figure.join(4 * end + subset, 4 * cubic.size() + 2 * edge + (bit ^ twist));
                }
            }
        }
        return figure;
    }

    /** A cycle of even length with its diameters: a cubic graph. */
    static Figure moebiusLadder(int size) {
        return where(size, (from, to) -> to - from == 1 || to - from == size - 1 || to - from == size / 2);
    }
}
