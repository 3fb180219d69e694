package approx.benchmark.peer;

import approx.harness.Terminal;
import approx.harness.data.GraphSource;
import approx.harness.data.Stores;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.neo4j.io.fs.FileUtils;

/**
 * The true numbers of subgraphs in a graph without loops or parallels, for where no peer ends in time. Each is counted
 * at its node of highest degree (Chiba and Nishizeki), on arrays. This is not timed.
 */
public record MotifCounts(long triangles, long squares, long cliques) {
    /** Counts them unless an earlier run did. */
    public static MotifCounts of(Stores stores, GraphSource graph) throws IOException, SQLException {
        Path file = stores.folder(graph).resolve("motifs.txt");
        if (!Files.exists(file)) {
            Path csv = stores.scratch(graph).resolve("arcs.csv");
            try (DuckDb duckDb = DuckDb.open(stores, graph, Tables.FRIENDS)) {
                Terminal.say("Counting the motifs of %s", graph.name());
                Files.createDirectories(stores.scratch(graph));
                duckDb.export(Tables.FRIENDS.relationships, csv);
            }
            MotifCounts counts = of(neighbours(csv));
            Files.writeString(file, counts.triangles + "\n" + counts.squares + "\n" + counts.cliques + "\n");
            FileUtils.deleteDirectory(stores.scratch(graph));
        }
        List<Long> lines = Files.readAllLines(file).stream().map(Long::valueOf).toList();
        return new MotifCounts(lines.get(0), lines.get(1), lines.get(2));
    }

    private static int[][] neighbours(Path csv) throws IOException {
        IntArrayList sources = new IntArrayList();
        IntArrayList targets = new IntArrayList();
        try (BufferedReader lines = Files.newBufferedReader(csv)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                int comma = line.indexOf(',');
                sources.add(Integer.parseInt(line, 0, comma, 10));
                targets.add(Integer.parseInt(line, comma + 1, line.length(), 10));
            }
        }
        int[] unfilled = new int[sources.max() + 1];
        sources.forEach(source -> unfilled[source]++);
        int[][] neighbours = new int[unfilled.length][];
        Arrays.setAll(neighbours, node -> new int[unfilled[node]]);
        sources.forEachWithIndex((source, arc) -> neighbours[source][--unfilled[source]] = targets.get(arc));
        return neighbours;
    }

    private static MotifCounts of(int[][] neighbours) {
        int[] paths = new int[neighbours.length];
        boolean[] belowTop = new boolean[neighbours.length];
        boolean[] belowBoth = new boolean[neighbours.length];
        IntArrayList reached = new IntArrayList();
        IntArrayList thirds = new IntArrayList();
        long triangles = 0;
        long squares = 0;
        long cliques = 0;
        for (int top = 0; top < neighbours.length; top++) {
            int[] seconds = lower(neighbours, top, top);
            mark(belowTop, seconds, true);
            for (int second : seconds) {
                thirds.clear();
                for (int third : lower(neighbours, second, top)) {
                    if (paths[third] == 0) {
                        reached.add(third);
                    }
                    squares += paths[third]++;
                    if (belowTop[third] && isLower(neighbours, third, second)) {
                        thirds.add(third);
                    }
                }
                triangles += thirds.size();
                cliques += edgesAmong(neighbours, thirds.toArray(), belowBoth);
            }
            mark(belowTop, seconds, false);
            reached.forEach(node -> paths[node] = 0);
            reached = new IntArrayList();
        }
        return new MotifCounts(triangles, squares, cliques);
    }

    private static long edgesAmong(int[][] neighbours, int[] nodes, boolean[] marks) {
        long ends = 0;
        mark(marks, nodes, true);
        for (int node : nodes) {
            for (int neighbour : neighbours[node]) {
                ends += marks[neighbour] ? 1 : 0;
            }
        }
        mark(marks, nodes, false);
        return ends / 2;
    }

    /** The neighbours of a node that rank below {@code top}. */
    private static int[] lower(int[][] neighbours, int node, int top) {
        return Arrays.stream(neighbours[node])
                .filter(neighbour -> isLower(neighbours, neighbour, top))
                .toArray();
    }

    private static boolean isLower(int[][] neighbours, int node, int other) {
        int difference = neighbours[node].length - neighbours[other].length;
        return difference == 0 ? node < other : difference < 0;
    }

    private static void mark(boolean[] marks, int[] nodes, boolean value) {
        for (int node : nodes) {
            marks[node] = value;
        }
    }
}
