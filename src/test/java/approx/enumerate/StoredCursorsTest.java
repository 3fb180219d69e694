package approx.enumerate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.TiledGraph;
import approx.value.Spelling;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Cursors that a release gave out must lead to the same rows in every later one. Add lines; never change one. */
class StoredCursorsTest {
    static Graph graph(long copies) {
        MemoryGraph tile = new MemoryGraph();
        for (int node = 0; node < 40; node++) {
            tile.addNode(node % 4 == 0 ? "A" : "B");
        }
        for (int node = 0; node < 40; node++) {
            tile.addRelationship(node, "R", (node + 1) % 40);
            tile.addRelationship(node, node % 2 == 0 ? "R" : "S", (node * 7 + 2) % 40);
        }
        return copies == 1 ? tile : new TiledGraph(tile, copies);
    }

    static String nextRows(Graph graph, String query, String cursor) {
        return Calls.take(Calls.stream(graph, query, 0, 0, Map.of("after", cursor), false), 12).stream()
                .map(row -> StreamSupport.stream(row.answer().keySet().spliterator(), false)
                        .sorted()
                        .map(column -> Spelling.of(row.answer().get(column)).split(":")[1])
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/approx/enumerate/cursors-v1.tsv", delimiter = '\t', maxCharsPerColumn = 10_000)
    void aStoredCursorResumesWhereItDid(long copies, String query, String cursor, String rows) {
        assertThat(nextRows(graph(copies), query, cursor)).isEqualTo(rows);
    }
}
