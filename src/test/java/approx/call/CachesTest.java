package approx.call;

import static org.assertj.core.api.Assertions.assertThat;

import approx.member.Membership;
import approx.oracle.Graph;
import approx.store.LogOffset;
import approx.store.StoreState;
import approx.support.CountingGraph;
import approx.support.SkewedGraphs;
import approx.support.TiledGraph;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.neo4j.kernel.impl.util.ValueUtils;

class CachesTest {
    private static final String QUERY = "q(x) := not exists z: R(z, z)";
    private static final UUID DATABASE = new UUID(0, 1);
    private static final StoreState STATE = new StoreState(DATABASE, 1, "reader", 10, -1, -1, LogOffset.UNKNOWN, true);

    private final Graph graph = new TiledGraph(SkewedGraphs.ring(10), 2000);
    private final Caches caches = new Caches();

    private long preprocessingReads(String query, StoreState state, Map<String, ?> config) {
        CountingGraph counted = new CountingGraph(graph);
        Call.Context context = new Call.Context(caches, state, Clock.systemUTC());
        new Membership(new Call(counted, query, Config.of(Operation.MEMBER, ValueUtils.of(config)), context));
        return counted.reads();
    }

    @Test
    void aVerdictIsPaidForOnceButCrossesNoSetting() {
        assertThat(preprocessingReads(QUERY, STATE, Map.of())).isPositive();
        assertThat(preprocessingReads(QUERY, STATE, Map.of("concurrency", 3))).isZero();
        for (Map<String, ?> config : List.<Map<String, ?>>of(
                Map.of("eps", 0.02),
                Map.of("confidence", 0.9),
                Map.of("closeness", "nodes"),
                Map.of("randomSeed", 1),
                Map.of("randomSeed", 2),
                Map.of("maxDegree", 2),
                Map.of("maxDegree", 2, "onHub", "skip"),
                Map.of("params", Map.of("a", 1)))) {
            assertThat(preprocessingReads(QUERY, STATE, config))
                    .as("%s", config)
                    .isPositive();
            assertThat(preprocessingReads(QUERY, STATE, config))
                    .as("%s again", config)
                    .isZero();
        }
    }

    @Test
    void aVerdictCrossesNoDatabaseUserCommitOrOwnWrite() {
        StoreState duringACommit = new StoreState(DATABASE, 1, "reader", 12, -1, -1, LogOffset.UNKNOWN, false);
        for (StoreState state : List.of(
                STATE,
                new StoreState(new UUID(0, 2), 1, "reader", 10, -1, -1, LogOffset.UNKNOWN, true),
                new StoreState(DATABASE, 2, "reader", 10, -1, -1, LogOffset.UNKNOWN, true),
                new StoreState(DATABASE, 1, "other", 10, -1, -1, LogOffset.UNKNOWN, true),
                new StoreState(DATABASE, 1, "reader", 11, -1, -1, LogOffset.UNKNOWN, true),
                new StoreState(DATABASE, 1, "reader", 10, 5, 1, LogOffset.UNKNOWN, true),
                new StoreState(DATABASE, 1, "reader", 10, 5, 2, LogOffset.UNKNOWN, true),
                duringACommit,
                duringACommit)) {
            assertThat(preprocessingReads(QUERY, state, Map.of()))
                    .as("%s", state)
                    .isPositive();
        }
    }

    @Test
    void theCachesAreBoundedByWeight() {
        String text = "x".repeat(40_000);
        for (int query = 0; query < 400; query++) {
            preprocessingReads("q(x) := x.a = '" + text + query + "'", STATE, Map.of());
        }
        assertThat(caches.weight()).isBetween(Caches.MOST_BYTES / 2, 2 * Caches.MOST_BYTES);
    }
}
