package approx.support;

import approx.oracle.EntityKind;
import approx.oracle.MemoryGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.neo4j.values.storable.Values;

/** Seeded multigraphs with loops, parallel relationships, unused ids, and a property that is mixed or missing. */
public final class RandomMemoryGraphs {
    public static final List<String> LABELS = List.of("A", "B");
    public static final List<String> TYPES = List.of("R", "S");
    public static final List<String> KEYS = List.of("p", "w");
    public static final List<Object> VALUES = List.of(0L, 1L, 2L, 1.0, -0.5, "a", "b");

    private RandomMemoryGraphs() {}

    /** Up to eight nodes, now and then none; from scattered to dense. */
    public static MemoryGraph small(Random random) {
        int nodes = random.nextInt(40) == 0 ? random.nextInt(2) : 2 + random.nextInt(7);
        return of(random, nodes, random.nextInt(1 + (random.nextBoolean() ? nodes : 2 * nodes)));
    }

    public static MemoryGraph of(Random random, int nodes, int relationships) {
        MemoryGraph graph = new MemoryGraph();
        // Few labels and one type make neighbourhoods that look alike.
        double labelShare = random.nextInt(3) * 0.25;
        List<String> types = TYPES.subList(0, 1 + random.nextInt(TYPES.size()));
        List<Long> ids = new ArrayList<>();
        while (ids.size() < nodes) {
            long id = graph.addNode(LABELS.stream()
                    .filter(label -> random.nextDouble() < labelShare)
                    .toList());
            for (String key : KEYS) {
                if (random.nextInt(4) > 0) {
                    graph.setProperty(EntityKind.NODE, id, key, Values.of(pick(random, VALUES)));
                }
            }
            if (random.nextInt(6) == 0) {
                graph.removeNode(id);
            } else {
                ids.add(id);
            }
        }
        long source = -1;
        long target = -1;
        for (int i = 0; i < relationships; i++) {
            if (i == 0 || random.nextInt(8) > 0) {
                source = pick(random, ids);
                target = pick(random, ids);
            }
            long id = graph.addRelationship(source, pick(random, types), target);
            if (random.nextInt(12) == 0) {
                graph.removeRelationship(id);
            }
        }
        return graph;
    }

    public static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
