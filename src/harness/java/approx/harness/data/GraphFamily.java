package approx.harness.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Graphs of bounded degree that repeat one tile, so that any size needs no memory. All but the grid have bounded
 * tree-width. In a tile, each relationship leads from a place to an earlier one; a negative place lies in the tile before.
 */
public enum GraphFamily {
    PATH,
    CYCLE,
    /** A random tree in which a node has up to three children. */
    TREE,
    /** Such trees of 2 to 100 nodes. */
    FOREST,
    LADDER,
    /** Each node is joined to both ends of an earlier relationship. */
    TWO_TREE,
    SERIES_PARALLEL,
    /** A tile is two rows. */
    GRID;

    /** No node of any family has more relationships. */
    private static final int LARGEST_DEGREE = 8;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** For each place of a tile of an even size, the places that it points to. */
    List<List<Integer>> tile(int size) {
        List<List<Integer>> targets = new ArrayList<>();
        IntStream.range(0, size).forEach(place -> targets.add(new ArrayList<>()));
        SplittableRandom random = new SplittableRandom(size);
        switch (this) {
            case PATH, CYCLE ->
                IntStream.range(0, size).forEach(place -> targets.get(place).add(place - 1));
            case LADDER -> rows(targets, 2);
            case GRID -> rows(targets, size / 2);
            case TREE -> {
                targets.get(0).add(-1);
                tree(targets, 0, size, random);
            }
            case FOREST -> {
                for (int root = 0, end; root < size; root = end) {
                    end = size - root <= 100 ? size : root + 2 + random.nextInt(98);
                    tree(targets, root, end, random);
                }
            }
            case TWO_TREE -> twoTree(targets, random);
            case SERIES_PARALLEL -> {
                targets.get(0).add(-1);
                compose(targets, 0, size - 1, 1, size - 1, random);
            }
        }
        return targets;
    }

    private static void rows(List<List<Integer>> targets, int width) {
        for (int place = 0; place < targets.size(); place++) {
            targets.get(place).add(place - width);
            if (place % width > 0) {
                targets.get(place).add(place - 1);
            }
        }
    }

    private static void tree(List<List<Integer>> targets, int root, int end, SplittableRandom random) {
        int[] children = new int[end];
        for (int place = root + 1; place < end; ) {
            int parent = random.nextInt(root, place);
            if (children[parent]++ < 3) {
                targets.get(place++).add(parent);
            }
        }
    }

    /** A strip of triangles runs through the tiles. Other nodes hang on random relationships with room at both ends. */
    private static void twoTree(List<List<Integer>> targets, SplittableRandom random) {
        int size = targets.size();
        int[] degrees = new int[size];
        List<int[]> links = new ArrayList<>();
        int last = -1;
        int beforeLast = -2;
        for (int place = 0; place < size; place++) {
            int[] link = links.isEmpty() ? new int[0] : links.get(random.nextInt(links.size()));
            if (link.length > 0 && place < size - 2 && Math.max(degrees[link[0]], degrees[link[1]]) < LARGEST_DEGREE) {
                degrees[link[0]]++;
                degrees[link[1]]++;
                degrees[place] = 2;
                targets.get(place).addAll(List.of(link[0], link[1]));
            } else {
                degrees[place] = 4;
                targets.get(place).addAll(List.of(last, beforeLast));
                beforeLast = last;
                last = place;
            }
            for (int target : targets.get(place)) {
                if (target >= 0) {
                    links.add(new int[] {place, target});
                }
            }
        }
    }

    /** Joins two places through those from {@code first} to before {@code end}. */
    private static void compose(
            List<List<Integer>> targets, int source, int sink, int first, int end, SplittableRandom random) {
        if (first == end) {
            targets.get(sink).add(source);
        } else if (end - first >= 4 && random.nextBoolean()) {
            // A fork and a join of their own keep the degrees at 3.
            int middle = random.nextInt(first + 2, end - 1);
            targets.get(first).add(source);
            compose(targets, first, end - 1, first + 1, middle, random);
            compose(targets, first, end - 1, middle, end - 1, random);
            targets.get(sink).add(end - 1);
        } else {
            int middle = random.nextInt(first, end);
            compose(targets, source, middle, first, middle, random);
            compose(targets, middle, sink, middle + 1, end, random);
        }
    }
}
