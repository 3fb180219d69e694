package approx.delegate;

import static approx.support.RandomCypher.PARAMS;
import static org.assertj.core.api.Assertions.assertThat;

import approx.support.Answers;
import approx.support.RandomComparison;
import approx.support.RandomCypher;
import approx.support.RandomPipelines;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;

/** Random queries, cut by leader, against Neo4j. For a long run, set -Dapprox.delegatedQueries=10000. */
@Tag("slow")
class RandomDelegationTest {
    private static final int QUERIES = Integer.getInteger("approx.delegatedQueries", 40);

    @Test
    void nativeQueriesAgreeWhenForcedThroughDelegation() {
        // Our engine takes no UNWIND.
        compareAll(seed -> "UNWIND [1] AS forced " + RandomCypher.query(seed));
    }

    @Test
    void queriesWithOtherClausesAgreeWhereTheyAreCut() {
        compareAll(RandomPipelines::query);
    }

    private static void compareAll(LongFunction<String> queries) {
        int delegated =
                RandomComparison.run(QUERIES, queries, (transaction, query, seed) -> compare(transaction, query));
        System.out.println(delegated + " of " + QUERIES + " random queries were delegated and compared");
        assertThat(delegated).isGreaterThan(QUERIES / 3);
    }

    /** Returns whether the query is delegated. */
    private static boolean compare(Transaction transaction, String query) {
        if (!call(transaction, "explain($query, {params: $params}) YIELD evaluation", query, Map.of())
                .equals(List.of("delegated"))) {
            return false;
        }
        // For an aggregation that approx.run estimates, the evaluation is that of the rows below it.
        if (Answers.needWholeEvaluation(transaction, query, PARAMS)) {
            return false;
        }
        List<Map<String, Object>> rows = Answers.ofNeo4j(transaction, query, PARAMS);
        assertThat(Answers.multiset(Answers.enumerated(transaction, query, PARAMS)))
                .as("enumerate")
                .isEqualTo(Answers.multiset(rows));
        // Partitions choose their leader in another way, and are never handed to Neo4j whole.
        List<Object> counts = call(
                transaction,
                "count($query, {params: $params, partitions: 2, partition: 0}) YIELD count AS first"
                        + " CALL approx.count($query, {params: $params, partitions: 2, partition: 1}) YIELD count"
                        + " WITH first + count AS total",
                query,
                Map.of());
        assertThat(counts).as("count").containsExactly((long) rows.size());
        if (!rows.isEmpty()) {
            String member = "member($query, $tuple, {params: $params, fallback: 'exact'}) YIELD member";
            assertThat(call(transaction, member, query, rows.get(rows.size() / 2)))
                    .as("member")
                    .containsExactly(true);
        }
        return true;
    }

    private static List<Object> call(Transaction transaction, String call, String query, Map<String, Object> tuple) {
        return Answers.column(
                transaction,
                "CALL approx." + call + " RETURN *",
                Map.of("query", query, "params", PARAMS, "tuple", tuple));
    }
}
