package approx.support;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Patterns of KNOWS relationships, each with a plain backtracking count that owes nothing to the engine. */
public enum DirectedPattern {
    TRIANGLE("ab bc ac"),
    SQUARE("ab bc cd ad"),
    FOUR_CLIQUE("ab bc ac cd ad bd"),
    WEDGE("ab bc"),
    PATH("ab bc cd"),
    TWO_IN("ab cb"),
    THREE_IN("ab cb db"),
    THREE_OUT("ab ac ad");

    /** Each goes from its first letter to its second, and meets an earlier one. */
    private final String[] relationships;

    DirectedPattern(String relationships) {
        this.relationships = relationships.split(" ");
    }

    public String query() {
        return Arrays.stream(relationships)
                .map(it -> "(" + it.charAt(0) + ")-[:KNOWS]->(" + it.charAt(1) + ")")
                .collect(Collectors.joining(", ", "MATCH ", " RETURN *"));
    }

    /** As in Cypher, nodes may repeat and relationships may not. */
    public long count(ArrayGraph graph) {
        long count = 0;
        int[] nodes = {-1, -1, -1, -1};
        int[] used = new int[relationships.length];
        for (nodes[0] = 0; nodes[0] < graph.nodeIdBound(); nodes[0]++) {
            count += count(graph, 0, nodes, used);
        }
        return count;
    }

    private long count(ArrayGraph graph, int depth, int[] nodes, int[] used) {
        if (depth == relationships.length) {
            return 1;
        }
        boolean out = nodes[relationships[depth].charAt(0) - 'a'] >= 0;
        int origin = nodes[relationships[depth].charAt(out ? 0 : 1) - 'a'];
        int reached = relationships[depth].charAt(out ? 1 : 0) - 'a';
        int before = nodes[reached];
        ArrayGraph.Adjacency adjacency = graph.adjacency(out);
        if (before < 0 && depth == relationships.length - 1) {
            int taken = 0;
            for (int earlier = 0; earlier < depth; earlier++) {
                taken += graph.end(used[earlier], !out) == origin ? 1 : 0;
            }
            return adjacency.degree(origin) - taken;
        }
        long count = 0;
        for (int index = adjacency.starts()[origin]; index < adjacency.starts()[origin + 1]; index++) {
            used[depth] = adjacency.relationships()[index];
            nodes[reached] = graph.end(used[depth], out);
            if ((before < 0 || before == nodes[reached]) && isNew(used, depth)) {
                count += count(graph, depth + 1, nodes, used);
            }
        }
        nodes[reached] = before;
        return count;
    }

    private static boolean isNew(int[] used, int depth) {
        for (int earlier = 0; earlier < depth; earlier++) {
            if (used[earlier] == used[depth]) {
                return false;
            }
        }
        return true;
    }
}
