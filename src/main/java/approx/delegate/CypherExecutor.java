package approx.delegate;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.store.CallerTransaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Result;
import org.neo4j.values.virtual.MapValue;

/**
 * Runs Cypher in the caller's transaction, and so with the caller's rights and memory limit. It belongs to one call and
 * its thread, and closing it closes the results that are still open.
 *
 * <p>Any error of Neo4j's, even in planning, ends that transaction. So no query is run to see whether it works.
 */
public final class CypherExecutor implements AutoCloseable {
    /** A query can call the plugin, and a parameter can make it do so for ever. */
    private static final int DEEPEST = 8;

    private static final String EXPLAIN = "EXPLAIN ";

    private static final ThreadLocal<Integer> DEPTH = ThreadLocal.withInitial(() -> 0);

    private final CallerTransaction transaction;
    private final Guard guard;
    private final Deadline deadline;
    private final List<CypherRows> open = new ArrayList<>();
    private @Nullable Set<String> pluginAggregates;

    /** @param timeLimitMs from now; 0 for none */
    public CypherExecutor(CallerTransaction transaction, Guard guard, long timeLimitMs) {
        this.transaction = transaction;
        this.guard = guard;
        this.deadline = new Deadline(timeLimitMs, transaction::timeOut);
    }

    public void restartClock() {
        deadline.restart();
    }

    Guard guard() {
        return guard;
    }

    /** The rows of a text that consists of a {@link ReadOnlyQuery}'s pieces and of our own words. */
    CypherRows rows(String cypher, MapValue params) {
        Result result = start("", cypher, params, Neo4jErrors.Locator.NOWHERE);
        CypherRows rows = new CypherRows(this, result);
        open.add(rows);
        return rows;
    }

    /** Plans a text and runs nothing. */
    QueryPlan plan(String cypher, MapValue params, Neo4jErrors.Locator places) {
        try (Result result = start(EXPLAIN, cypher, params, places)) {
            return inNeo4j(() -> QueryPlan.of(result));
        }
    }

    private Result start(String mode, String cypher, MapValue params, Neo4jErrors.Locator places) {
        Replanning replanning = transaction.untilTheSchemaChanges(Replanning.class, Replanning::new);
        String ours = mode + replanning.optionFor(cypher, params);
        Result result = inNeo4j(
                () -> DeadlockWatch.during(transaction, () -> transaction.api().execute(ours + cypher, asMap(params))),
                (offset, message) -> places.at(offset - ours.length(), message));
        replanning.notePlanned(cypher, params);
        return result;
    }

    private static Map<String, Object> asMap(MapValue params) {
        Map<String, Object> map = new HashMap<>();
        params.keySet().forEach(name -> map.put(name, params.get(name)));
        return map;
    }

    boolean isPluginAggregate(String name) {
        if (pluginAggregates == null) {
            pluginAggregates = transaction.pluginAggregates();
        }
        return pluginAggregates.contains(name);
    }

    <T> T inNeo4j(Supplier<T> work) {
        return inNeo4j(work, Neo4jErrors.Locator.NOWHERE);
    }

    private <T> T inNeo4j(Supplier<T> work, Neo4jErrors.Locator places) {
        int depth = DEPTH.get();
        if (depth == DEEPEST) {
            throw new ApproxException("The query calls approx inside approx more than " + DEEPEST
                    + " deep, which is the limit. Put the calls one behind the other.");
        }
        guard.check();
        deadline.enter();
        DEPTH.set(depth + 1);
        try {
            return work.get();
        } catch (QueryExecutionException failure) {
            throw Neo4jErrors.explain(failure, places);
        } finally {
            DEPTH.set(depth);
            deadline.leave();
        }
    }

    void closed(CypherRows rows) {
        open.remove(rows);
    }

    @Override
    public void close() {
        deadline.close();
        List.copyOf(open).forEach(CypherRows::close);
    }
}
