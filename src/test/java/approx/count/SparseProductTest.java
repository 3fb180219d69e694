package approx.count;

import static org.assertj.core.api.Assertions.assertThat;

import approx.enumerate.Enumeration;
import approx.oracle.EntityKind;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.RecordingGuard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** Disconnected patterns whose components match at a few of many ids cost some scans, and not the product of the ids. */
class SparseProductTest {
    private static final int IDS = 20_000;
    private static final int MARKED = 10;
    private static final String QUERY =
            "MATCH (a), (b) WHERE a.rank >= 0 AND b.rank >= 0 AND a.rank < b.rank RETURN 10 * a.rank + b.rank AS pair";
    private static final List<Integer> PAIRS = IntStream.range(0, MARKED * MARKED)
            .filter(pair -> pair / MARKED < pair % MARKED)
            .boxed()
            .toList();

    /** Each graph with the gamma at which its stream must be whole. */
    static Stream<Arguments> graphs() {
        return Stream.of(
                Arguments.of(Named.of("a rare property", graph(false)), 0.0),
                Arguments.of(Named.of("nearly all nodes deleted", graph(true)), 0.001));
    }

    private static MemoryGraph graph(boolean deleteOthers) {
        RecordingGuard guard = new RecordingGuard();
        MemoryGraph graph = new MemoryGraph(guard);
        for (int i = 0; i < IDS; i++) {
            long node = graph.addNode();
            if (i % (IDS / MARKED) == 7) {
                graph.setProperty(EntityKind.NODE, node, "rank", Values.intValue(i / (IDS / MARKED)));
            } else if (deleteOthers) {
                graph.removeNode(node);
            }
        }
        // Each read checks the guard. The product has 20,000 times as many candidates as there are ids.
        guard.stopAfter(100L * IDS);
        return graph;
    }

    private static int pair(MapValue answer) {
        return (int) ((NumberValue) answer.get("pair")).longValue();
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void aStreamGivesEveryRow(MemoryGraph graph, double gamma) {
        List<Enumeration.Row> rows = Calls.enumerate(graph, QUERY, 0, gamma, Map.of());
        assertThat(rows).map(row -> pair(row.answer())).containsExactlyInAnyOrderElementsOf(PAIRS);
        assertThat(rows.get(rows.size() - 1).complete()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void pagesOfPartitionsJoinToTheWhole(MemoryGraph graph, double gamma) {
        List<Integer> joined = new ArrayList<>();
        for (int partition = 0; partition < 2; partition++) {
            Map<String, Object> config = new HashMap<>(Map.of("partition", partition, "partitions", 2));
            List<Enumeration.Row> page;
            do {
                page = Calls.take(Calls.stream(graph, QUERY, 0, gamma, config, true), 10);
                for (Enumeration.Row row : page) {
                    joined.add(pair(row.answer()));
                    config.put("after", row.cursor());
                }
            } while (!page.isEmpty());
        }
        assertThat(joined).containsExactlyInAnyOrderElementsOf(PAIRS);
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void aCountIsExact(MemoryGraph graph) {
        assertThat(Calls.count(graph, QUERY, Map.of()).count()).hasValue(PAIRS.size());
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void aLargeSampleHasEveryRow(MemoryGraph graph) {
        assertThat(Calls.sample(graph, QUERY, 1000, Map.of()))
                .map(row -> pair(row.answer()))
                .containsExactlyInAnyOrderElementsOf(PAIRS);
    }
}
