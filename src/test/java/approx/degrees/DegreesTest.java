package approx.degrees;

import static org.assertj.core.api.Assertions.assertThat;

import approx.call.Config;
import approx.call.Operation;
import approx.oracle.Graph;
import approx.oracle.MemoryGraph;
import approx.support.CountingGraph;
import approx.support.SkewedGraphs;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neo4j.kernel.impl.util.ValueUtils;

class DegreesTest {
    private static Degrees degrees(Graph graph, Map<String, ?> config) {
        return Degrees.of(graph, Config.of(Operation.DEGREES, ValueUtils.of(config)));
    }

    @Test
    void aSampleFindsHubsThroughTheirRelationships() {
        MemoryGraph ring = SkewedGraphs.hubRing(600_000).graph();
        CountingGraph sampled = new CountingGraph(ring);
        CountingGraph whole = new CountingGraph(ring);
        double mean = 2 * 720_000 / 600_005.0;
        assertThat(degrees(whole, Map.of("exact", true)))
                .isEqualTo(new Degrees(600_005, mean, 2, 3, 24_000, true, List.of()));
        Degrees estimate = degrees(sampled, Map.of("randomSeed", 2));
        assertThat(estimate).isEqualTo(new Degrees(600_005, mean, 2, 3, 24_000, false, estimate.warnings()));
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("exact: true"));
        assertThat(sampled.reads()).isLessThan(whole.reads() / 3);
    }

    @Test
    void anEmptyGraphHasNoDegrees() {
        assertThat(degrees(new MemoryGraph(), Map.of())).isEqualTo(new Degrees(0, 0, 0, 0, 0, true, List.of()));
    }
}
