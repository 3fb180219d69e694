package approx.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random aggregating queries: exact ones equal Neo4j's rows, and estimated ones hold them. */
@Tag("slow")
class RandomAggregatesTest {
    private static final int QUERIES = Integer.getInteger("approx.aggregateQueries", 12);

    private final SplittableRandom random = new SplittableRandom(7);

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String aggregate() {
        String value = any("c.age", "c.rating", "c.number", "-c.age", "c.age * c.rating", "c.nothing");
        return any(
                        "count(*)",
                        "count(%s)",
                        "count(DISTINCT c)",
                        "sum(%s)",
                        "avg(%s)",
                        "stDev(%s)",
                        "percentileDisc(%s, 0.3)",
                        "max(%s)")
                .formatted(value);
    }

    private String query() {
        String rows = any(
                "MATCH (c:Customer)",
                "MATCH (c:Customer) WHERE c.age > 30",
                "MATCH (c)-[:BOUGHT]->()",
                "MATCH (c:Customer) UNWIND range(0, c.tier % 2) AS copy");
        String key = any("", "c.tier AS key, ", "c.rating AS key, ", "c.age > 40 AS key, ");
        String second = any("%s", "%s", "%s * 2 + 1", "round(%s / 3.0)").formatted(aggregate());
        String tail = any("", "", " ORDER BY x DESC", " ORDER BY y");
        return rows + " WITH " + key + aggregate() + " AS x, " + second + " AS y" + any("", "", " WHERE x > 20")
                + " RETURN *" + tail;
    }

    /** Each estimate may miss once in 100 times; the bounds spend far less, and the seeds are fixed. */
    @Test
    void agreeWithNeo4j() {
        TestDatabase database = ShopGraph.database();
        for (int index = 0; index < QUERIES; index++) {
            String query = query();
            List<Map<String, Object>> truth = database.run(query);
            assertThat(RunRows.of(database, query, Map.of("relativeError", 0)).answers())
                    .as(query)
                    .isEqualTo(truth);
            RunRows run = RunRows.of(database, query, Map.of("relativeError", 0.3, "randomSeed", index));
            if (truth.isEmpty() || run.is("exact")) {
                assertThat(run.answers()).as(query).isEqualTo(truth);
            } else if (!query.contains("WHERE x")) {
                assertThat(RunRows.misses(run.rows(), truth)).as(query).isEmpty();
            }
        }
    }
}
