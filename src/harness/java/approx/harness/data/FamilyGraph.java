package approx.harness.data;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A member of a {@link GraphFamily}, whose nodes can be asked for one by one. Relationships have the type R. The property
 * colour is a proper colouring, and the label is A for colour 0, B for 1, and else C. A node that points to no other is
 * a Root. The property serial is the id.
 */
public final class FamilyGraph extends GeneratedGraph {
    private static final List<String> LABELS = List.of("A", "B", "C");

    private final GraphFamily family;
    private final int tile;
    private final int isolated;
    private final int[][] forward;
    private final int[][] backward;
    private final int[] colours;

    /** @param isolated so many nodes, evenly spread, lose their relationships, which breaks most rules */
    public FamilyGraph(GraphFamily family, int size, int tile, int isolated) {
        super(family + (isolated == 0 ? "" : "-spoilt"), size - size % tile, ":ID,:LABEL,colour:int,serial:int");
        this.family = family;
        this.tile = tile;
        this.isolated = isolated;
        List<List<Integer>> targets = family.tile(tile);
        List<List<Integer>> sources = new ArrayList<>();
        IntStream.range(0, tile).forEach(place -> sources.add(new ArrayList<>()));
        forward = new int[tile][];
        for (int place = 0; place < tile; place++) {
            int from = place;
            forward[place] =
                    targets.get(place).stream().mapToInt(to -> to - from).toArray();
            targets.get(place)
                    .forEach(to -> sources.get(Math.floorMod(to, tile)).add(from - to));
        }
        backward = sources.stream()
                .map(it -> it.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        colours = new int[tile];
        Arrays.fill(colours, -1);
        IntStream.range(0, tile).forEach(place -> colours[place] = leastFreeColour(place));
    }

    /** With tiles so large that some neighbourhoods are rare. A grid has 1,000 columns. */
    public static FamilyGraph of(GraphFamily family, int size, int isolated) {
        return new FamilyGraph(family, size, family == GraphFamily.GRID ? 2_000 : 10_000, isolated);
    }

    private int leastFreeColour(int place) {
        int taken = IntStream.concat(Arrays.stream(forward[place]), Arrays.stream(backward[place]))
                .map(offset -> colours[Math.floorMod(place + offset, tile)])
                .filter(colour -> colour >= 0)
                .reduce(0, (bits, colour) -> bits | 1 << colour);
        return Integer.numberOfTrailingZeros(~taken);
    }

    public int size() {
        return size;
    }

    public int largestDegree() {
        return IntStream.range(0, tile)
                .map(place -> forward[place].length + backward[place].length)
                .max()
                .orElse(0);
    }

    public int[] targets(int node) {
        return neighbours(node, forward);
    }

    public int[] sources(int node) {
        return neighbours(node, backward);
    }

    private int[] neighbours(int node, int[][] offsets) {
        int[] others = new int[offsets[node % tile].length];
        int found = 0;
        for (int offset : offsets[node % tile]) {
            int other = family == GraphFamily.CYCLE ? Math.floorMod(node + offset, size) : node + offset;
            if (other >= 0 && other < size && !isIsolated(node) && !isIsolated(other)) {
                others[found++] = other;
            }
        }
        return found == others.length ? others : Arrays.copyOf(others, found);
    }

    private boolean isIsolated(int node) {
        return isolated > 0 && node % (size / isolated + 1) == size / isolated / 2;
    }

    public int colour(int node) {
        return colours[node % tile];
    }

    public String label(int node) {
        return LABELS.get(Math.min(colour(node), 2));
    }

    /** Isolating a node makes no Root. */
    public boolean isRoot(int node) {
        for (int offset : forward[node % tile]) {
            if (node + offset >= 0 || family == GraphFamily.CYCLE) {
                return false;
            }
        }
        return true;
    }

    @Override
    void write(int id, SplittableRandom random, Writer nodes, Writer relationships) throws IOException {
        nodes.write(id + "," + label(id) + (isRoot(id) ? ";Root," : ",") + colour(id) + "," + id + "\n");
        for (int target : targets(id)) {
            relationships.write(id + "," + target + ",R\n");
        }
    }
}
