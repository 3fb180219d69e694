package approx.harness.data;

import approx.harness.server.Server;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.SplittableRandom;

/** The graph of the paper's Example 5.3: one copy of the tree N1, then copies of N2, which has one edge more. */
public final class RunningExampleGraph extends GeneratedGraph {
    public static final String QUERY =
            "q(x, y) := sph($t1, x, y) or (sph($t2, x, y) and not exists z, w: sph($t1, z, w))";

    /** By place in a copy, the parent in N1. The centres are 0 and 1; N2 also joins 4 and 5. */
    private static final int[] PARENT = {-1, 0, 0, 0, 2, 2, 3, 3};

    public RunningExampleGraph(int size) {
        super("example", size - size % PARENT.length, ":ID,centre");
    }

    /** The types t1 and t2, read off the first two copies, whose centres are marked. */
    public static Map<String, Object> parameters(Server server) {
        String typeOf = "MATCH (x {centre: $name})-->(y {centre: $name}) WITH x, y LIMIT 1"
                + " RETURN approx.typeOf([x, y], 2, {directed: false})";
        return Map.of(
                "t1", server.row(typeOf, Map.of("name", "N1")).get(0).asString(),
                "t2", server.row(typeOf, Map.of("name", "N2")).get(0).asString());
    }

    @Override
    void write(int id, SplittableRandom random, Writer nodes, Writer relationships) throws IOException {
        int copy = id / PARENT.length;
        int place = id % PARENT.length;
        nodes.write(id + "," + (copy < 2 && place < 2 ? "N" + (copy + 1) : "") + "\n");
        if (place > 0) {
            relationships.write(id - place + PARENT[place] + "," + id + ",E\n");
        }
        if (place == 4 && copy > 0) {
            relationships.write(id + "," + (id + 1) + ",E\n");
        }
    }
}
